<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.watermarks</groupId>
    <artifactId>reactor-watermarks-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../build</relativePath>
  </parent>

  <artifactId>integrations</artifactId>
  <packaging>pom</packaging>

  <description>Builds every artifact that is published, and is not one itself.</description>

  <modules>
    <module>..</module>
    <module>kafka-streams</module>
    <module>spring-boot-starter</module>
    <module>bom</module>
  </modules>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>
</project>
