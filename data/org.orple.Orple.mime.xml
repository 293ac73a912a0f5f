<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-orple">
    <comment>Orple graph</comment>
    <sub-class-of type="application/x-yaml"/>
    <icon name="org.orple.Orple"/>
    <glob pattern="*.orple"/>
    <magic>
      <match type="string" offset="0" value="orple: "/>
    </magic>
  </mime-type>
</mime-info>
