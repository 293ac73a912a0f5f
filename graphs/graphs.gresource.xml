<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/orple/graphs">
    <file>apple-orange.orple</file>
    <file>blend.orple</file>
    <file>convert.orple</file>
    <file>equalise.orple</file>
  </gresource>
  <gresource prefix="/orple">
    <file>gallery/covers.orple</file>
  </gresource>
</gresources>
