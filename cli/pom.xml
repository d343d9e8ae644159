<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pixstack</groupId>
    <artifactId>pixstack-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>cli</artifactId>
  <description>The pixstack command</description>

  <properties>
    <module.name>io.pixstack.cli</module.name>
    <jline.version>4.6.0</jline.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>node</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>link-ax25</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>link-ethernet</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>link-tun</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>net-ip</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>link-udp</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>rip</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>aodv</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>linkstate</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>transport-tcp</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>net-key</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>filters</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>ports</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>tnc-server</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>messages</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.pixstack</groupId>
      <artifactId>web</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>${jline.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>${jline.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-all</artifactId>
      <scope>runtime</scope>
      <exclusions>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-dns</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-haproxy</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-compression</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-http</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-http2</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-http3</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-memcache</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-mqtt</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-redis</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-smtp</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-socks</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-stomp</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-xml</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-protobuf</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-marshalling</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-classes-quic</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec-native-quic</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-handler</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-handler-proxy</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-handler-ssl-ocsp</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-resolver-dns</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-resolver-dns-classes-macos</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-resolver-dns-native-macos</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-rxtx</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-sctp</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-udt</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-classes-kqueue</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-native-kqueue</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-classes-io_uring</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-native-io_uring</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>3.0.9</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <!-- The launcher runs target/pixstack.jar, and takes its time for that of the whole build. -->
  <build>
    <finalName>pixstack</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <!-- Overwriting a jar would break a node that is running from it; deleting it does not. -->
          <execution>
            <id>unlink-last-build</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete quiet="true">
                  <fileset dir="${project.build.directory}" includes="pixstack.j* lib/*"/>
                </delete>
              </target>
            </configuration>
          </execution>
          <!-- A class-data archive shortens the start. Where a JDK cannot make one, the command runs without. -->
          <execution>
            <id>archive-classes</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <exec executable="${java.home}/bin/java" dir="${project.build.directory}" timeout="120000"
                    output="${project.build.directory}/rehearsal.log" resultproperty="rehearsal.status">
                  <arg value="-XX:ArchiveClassesAtExit=pixstack.jsa.new"/>
                  <arg value="-XX:+UseSerialGC"/>
                  <arg value="-XX:TieredStopAtLevel=1"/>
                  <arg value="-cp"/>
                  <arg file="${project.build.directory}/pixstack.jar"/>
                  <arg value="io.pixstack.cli.ClassPreloader"/>
                  <arg file="${project.basedir}/../examples"/>
                </exec>
                <echo file="${project.build.directory}/pixstack.jdk" message="${java.home}${line.separator}"/>
                <move file="${project.build.directory}/pixstack.jsa.new" tofile="${project.build.directory}/pixstack.jsa"
                    failonerror="false" quiet="true"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>io.pixstack.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
            </manifest>
            <manifestEntries>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The distribution archive. The launcher's rebuild has no use for it, and sets the property. -->
    <profile>
      <id>archive</id>
      <activation>
        <property>
          <name>!pixstack.noArchive</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>generate-shared-files</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <mkdir dir="${project.build.directory}/share/schema"/>
                    <mkdir dir="${project.build.directory}/share/completion"/>
                    <exec executable="${java.home}/bin/java" failonerror="true" logError="true"
                        output="${project.build.directory}/share/schema/node.schema.json">
                      <arg value="-XX:TieredStopAtLevel=1"/>
                      <arg value="-jar"/>
                      <arg file="${project.build.directory}/pixstack.jar"/>
                      <arg line="generate node-schema"/>
                    </exec>
                    <exec executable="${java.home}/bin/java" failonerror="true" logError="true"
                        output="${project.build.directory}/share/schema/lab.schema.json">
                      <arg value="-XX:TieredStopAtLevel=1"/>
                      <arg value="-jar"/>
                      <arg file="${project.build.directory}/pixstack.jar"/>
                      <arg line="generate lab-schema"/>
                    </exec>
                    <exec executable="${java.home}/bin/java" failonerror="true" logError="true"
                        output="${project.build.directory}/share/completion/pixstack">
                      <arg value="-XX:TieredStopAtLevel=1"/>
                      <arg value="-jar"/>
                      <arg file="${project.build.directory}/pixstack.jar"/>
                      <arg line="generate completion"/>
                    </exec>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.7.1</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/dist/assembly.xml</descriptor>
                  </descriptors>
                  <finalName>pixstack-${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                  <overrideUid>0</overrideUid>
                  <overrideGid>0</overrideGid>
                  <overrideUserName>root</overrideUserName>
                  <overrideGroupName>root</overrideGroupName>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
