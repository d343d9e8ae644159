<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pixstack</groupId>
    <artifactId>pixstack-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>dsr</artifactId>
  <description>Dynamic Source Routing for any address type</description>

  <properties>
    <module.name>io.pixstack.dsr</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>stack-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>sim</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The scenarios run here on a made-up carrier. With this jar, integration-tests runs them on AX.25 and IP. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Maven looks for the jar even when maven.test.skip is set. -->
              <skip>false</skip>
              <includes>
                <include>io/pixstack/it/dsr/**</include>
              </includes>
              <excludes>
                <exclude>**/*Test.class</exclude>
                <exclude>**/*Test$*.class</exclude>
              </excludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
