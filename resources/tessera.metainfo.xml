<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <!-- AppStream insists on a domain here and on a homepage. Tessera has neither, so both are reserved for examples. -->
  <id>org.example.tessera</id>
  <url type="homepage">https://tessera.example.org/</url>
  <name>Tessera</name>
  <summary>Make audio mosaics and see how they are made</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Tessera rebuilds one recording out of the sounds of another, and shows every step of the way. It also takes
      recordings apart with non-negative matrix factorisation, and has lessons for teaching that.
    </p>
  </description>
  <launchable type="desktop-id">tessera.desktop</launchable>
  <provides>
    <id>tessera.desktop</id>
    <binary>tessera</binary>
    <mediatype>application/x-tessera-project</mediatype>
    <mediatype>application/x-tessera-lesson</mediatype>
  </provides>
  <releases>
    <release version="0.2.0" date="2026-12-25"/>
  </releases>
  <content_rating type="oars-1.1"/>
</component>
