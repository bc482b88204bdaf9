<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>command</id>
  <baseDirectory>recsep</baseDirectory>
  <files>
    <file>
      <source>src/dist/bin/recsep</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>src/dist/bin/recsep.cmd</source>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>crlf</lineEnding>
    </file>
    <file>
      <source>../LICENSE</source>
    </file>
    <file>
      <source>../docs/command-line.md</source>
      <destName>README.md</destName>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>src/dist/licenses</directory>
      <outputDirectory>licenses</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <!-- All that the file commands have on their class path. -->
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>io.recsep:*</include>
        <include>info.picocli:*</include>
        <include>org.ec4j.core:*</include>
        <include>org.eclipse.jgit:*</include>
        <include>org.slf4j:*</include>
        <include>com.github.albfernandez:*</include>
      </includes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib/kafka</outputDirectory>
      <excludes>
        <exclude>io.recsep:*</exclude>
        <exclude>info.picocli:*</exclude>
        <exclude>org.ec4j.core:*</exclude>
        <exclude>org.eclipse.jgit:*</exclude>
        <exclude>org.slf4j:*</exclude>
        <exclude>com.github.albfernandez:*</exclude>
        <!-- Only Kafka's own command-line tools refer to these. -->
        <exclude>net.sourceforge.argparse4j:*</exclude>
        <exclude>net.sf.jopt-simple:*</exclude>
        <exclude>*:jackson-dataformat-yaml</exclude>
        <exclude>org.yaml:*</exclude>
        <!-- For compilers: macros and annotations. -->
        <exclude>*:scala-reflect</exclude>
        <exclude>org.jspecify:*</exclude>
        <!-- Kafka takes one address check from commons-validator and version ranges from maven-artifact. -->
        <exclude>commons-beanutils:*</exclude>
        <exclude>commons-collections:*</exclude>
        <exclude>commons-digester:*</exclude>
        <exclude>commons-logging:*</exclude>
        <exclude>org.codehaus.plexus:*</exclude>
        <!-- The broker looks for Log4j's core, to set log levels over JMX, and goes on without. It needs the API. -->
        <exclude>org.apache.logging.log4j:log4j-core</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
