<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tarn</groupId>
    <artifactId>tarn</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>tarn-wire</artifactId>
  <description>The batch model, its Cap'n Proto frame, limits and series identity.</description>

  <dependencies>
    <dependency>
      <groupId>org.capnproto</groupId>
      <artifactId>runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <!-- After a change to batch.capnp: mvn -Pcapnp -pl wire generate-sources. The generator is an x86-64 binary. -->
    <profile>
      <id>capnp</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.expretio.maven.plugins</groupId>
            <artifactId>capnp-maven-plugin</artifactId>
            <version>1.0</version>
            <configuration>
              <schemaDirectory>${project.basedir}/src/main/capnp</schemaDirectory>
              <outputDirectory>${project.basedir}/src/main/java/io/tarn/wire/generated</outputDirectory>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>generate</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
