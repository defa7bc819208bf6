<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.watermarks</groupId>
    <artifactId>reactor-watermarks-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../build</relativePath>
  </parent>

  <artifactId>reactor-watermarks-bom</artifactId>
  <packaging>pom</packaging>

  <name>Reactor Watermarks BOM</name>
  <description>One version for all artifacts of Reactor Watermarks.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.github.watermarks</groupId>
        <artifactId>reactor-watermarks</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.watermarks</groupId>
        <artifactId>reactor-watermarks-kafka</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.watermarks</groupId>
        <artifactId>reactor-watermarks-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
        <configuration>
          <pomElements>
            <!-- Our own entries alone, and none of the parent's. -->
            <dependencyManagement>interpolate</dependencyManagement>
          </pomElements>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
