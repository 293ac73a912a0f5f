<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/orple/Orple">
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.orple.Orple-symbolic.svg">icons/org.orple.Orple-symbolic.svg</file>
    <file alias="icons/scalable/apps/org.orple.Orple.svg">icons/org.orple.Orple.svg</file>
    <file alias="icons/scalable/actions/orple-bypass-symbolic.svg">icons/orple-bypass-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-group-symbolic.svg">icons/orple-group-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-histogram-symbolic.svg">icons/orple-histogram-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-key-symbolic.svg">icons/orple-key-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-no-key-symbolic.svg">icons/orple-no-key-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-minimap-symbolic.svg">icons/orple-minimap-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-output-symbolic.svg">icons/orple-output-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-pixels-symbolic.svg">icons/orple-pixels-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-range-symbolic.svg">icons/orple-range-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-snap-symbolic.svg">icons/orple-snap-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-tidy-symbolic.svg">icons/orple-tidy-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-wipe-symbolic.svg">icons/orple-wipe-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-wire-symbolic.svg">icons/orple-wire-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-marks-symbolic.svg">icons/orple-marks-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-solid-symbolic.svg">icons/orple-solid-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-tear-symbolic.svg">icons/orple-tear-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-crease-symbolic.svg">icons/orple-crease-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-vertex-symbolic.svg">icons/orple-vertex-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-brush-symbolic.svg">icons/orple-brush-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-eraser-symbolic.svg">icons/orple-eraser-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-smooth-symbolic.svg">icons/orple-smooth-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-split-symbolic.svg">icons/orple-split-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-tint-symbolic.svg">icons/orple-tint-symbolic.svg</file>
    <file alias="icons/scalable/actions/orple-bookmark-symbolic.svg">icons/orple-bookmark-symbolic.svg</file>
  </gresource>
</gresources>
