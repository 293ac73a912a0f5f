<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/orple/graphs">
    <file>apple-orange.orple</file>
    <file>blend.orple</file>
    <file>clarity.orple</file>
    <file>convert.orple</file>
    <file>equalise.orple</file>
    <file>exposure-fuse.orple</file>
    <file>fill-holes.orple</file>
    <file>focus-stack.orple</file>
    <file>mosaic.orple</file>
    <file>tone-map.orple</file>
  </gresource>
  <gresource prefix="/orple">
    <file>gallery/covers.orple</file>
  </gresource>
</gresources>
