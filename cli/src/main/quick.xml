<?xml version="1.0" encoding="UTF-8"?>
<!--
  lib/quick/signmill.jar: the command, with Bouncy Castle's classes but not its jar's signature, which takes 0.4 s to
  check and keeps those classes out of the class cache. With picocli inside too, help opens no other jar.
-->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>quick</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory>.</outputDirectory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>org.bouncycastle:bcprov-jdk18on</include>
        <include>info.picocli:picocli</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>**/org/bouncycastle/**</include>
          <include>picocli/**</include>
        </includes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
