<?xml version="1.0" encoding="UTF-8"?>
<!-- The plugin folder, under the name OWNER-NAME-VERSION that Confluent Hub expects. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>zip</id>
  <formats>
    <format>zip</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/${hub.name}</directory>
      <outputDirectory/>
    </fileSet>
  </fileSets>
</assembly>
