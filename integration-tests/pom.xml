<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pixstack</groupId>
    <artifactId>pixstack-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>integration-tests</artifactId>
  <description>Several layers together, and real peers</description>

  <properties>
    <module.name>io.pixstack.it</module.name>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>stack-api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>sim</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>dsr</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>arp</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>link-ax25</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>net-ip</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>link-udp</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>rip</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>node</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <!-- These tests run the packaged command, so they come after packaging. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
