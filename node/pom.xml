<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pixstack</groupId>
    <artifactId>pixstack-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>node</artifactId>
  <description>The runtime, the lab and the course formats together; it has no code of its own</description>

  <properties>
    <module.name>io.pixstack.bundle</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>lab</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>lnx</artifactId>
    </dependency>
  </dependencies>

  <!-- A tree that was built before the code left this module still has its classes in the usual folders. -->
  <build>
    <outputDirectory>${project.build.directory}/no-classes</outputDirectory>
    <testOutputDirectory>${project.build.directory}/no-test-classes</testOutputDirectory>
  </build>
</project>
