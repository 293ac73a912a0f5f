<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.orple.Orple" path="/org/orple/Orple/">
    <key name="style" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark</summary>
    </key>
    <key name="window-size" type="(ii)">
      <default>(1280, 800)</default>
      <summary>The size of a new window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether a new window is maximised</summary>
    </key>
    <key name="recent" type="aay">
      <default>[]</default>
      <summary>The graphs that were opened or saved last</summary>
    </key>
    <key name="snap" type="b">
      <default>true</default>
      <summary>Whether nodes snap to the grid</summary>
    </key>
    <key name="minimap" type="b">
      <default>true</default>
      <summary>Whether a minimap shows while part of the graph is out of view</summary>
    </key>
    <key name="magnify" type="b">
      <default>true</default>
      <summary>Whether zooming in computes finer levels, or shows pixels as squares</summary>
    </key>
    <key name="histogram" type="b">
      <default>false</default>
      <summary>Whether the viewer shows a histogram</summary>
    </key>
    <key name="marks" type="b">
      <default>true</default>
      <summary>Whether the viewer draws points and lines over a map</summary>
    </key>
    <key name="brush" type="s">
      <default>'size=80 softness=0.3 rock=1'</default>
      <summary>The brush, in the words of a stroke</summary>
    </key>
    <key name="brush-follows-zoom" type="b">
      <default>true</default>
      <summary>Whether textures take their scale from the level in view, or from the brush</summary>
    </key>
  </schema>
</schemalist>
