<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/orple/graphs">
    <file>apple-orange.orple</file>
    <file>bas-relief.orple</file>
    <file>beach.orple</file>
    <file>blend.orple</file>
    <file>clarity.orple</file>
    <file>clouds.orple</file>
    <file>contour-map.orple</file>
    <file>convert.orple</file>
    <file>droplets.orple</file>
    <file>equalise.orple</file>
    <file>exposure-fuse.orple</file>
    <file>fill-holes.orple</file>
    <file>focus-stack.orple</file>
    <file>galaxy.orple</file>
    <file>gasket.orple</file>
    <file>granite.orple</file>
    <file>grid-contours.orple</file>
    <file>grid-points.orple</file>
    <file>island.orple</file>
    <file>live-texture.orple</file>
    <file>mosaic.orple</file>
    <file>nine-points.orple</file>
    <file>papyrus.orple</file>
    <file>regrid.orple</file>
    <file>soft-shadow.orple</file>
    <file>terrain-view.orple</file>
    <file>tone-map.orple</file>
    <file>tree.orple</file>
    <file>waves.orple</file>
    <file>woodgrain.orple</file>
  </gresource>
  <gresource prefix="/orple">
    <file>gallery/covers.orple</file>
  </gresource>
</gresources>
