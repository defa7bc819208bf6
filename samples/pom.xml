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

  <artifactId>samples</artifactId>
  <packaging>pom</packaging>

  <!-- The library is built along with the samples, so nothing has to be installed first. -->
  <modules>
    <module>..</module>
  </modules>

  <properties>
    <maven.compiler.parameters>true</maven.compiler.parameters>
    <!-- A sample runs in the phase that its profile sets. -->
    <quickstart.phase>none</quickstart.phase>
    <webflux.phase>none</webflux.phase>
    <incident.phase>none</incident.phase>
    <kafka.phase>none</kafka.phase>
    <kafka-bench.phase>none</kafka-bench.phase>
  </properties>

  <profiles>
    <!-- Builds and tests everything. The profiles after it each run one thing. -->
    <profile>
      <id>all</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>quickstart</module>
        <module>../integrations/spring-boot-starter</module>
        <module>../integrations/spring-boot-3-tests</module>
        <module>browser</module>
        <module>webflux</module>
        <module>incident</module>
        <module>../integrations/kafka-streams</module>
        <module>kafka</module>
      </modules>
    </profile>
    <profile>
      <id>quickstart</id>
      <properties>
        <quickstart.phase>process-classes</quickstart.phase>
      </properties>
      <modules>
        <module>quickstart</module>
      </modules>
      <build>
        <defaultGoal>process-classes</defaultGoal>
      </build>
    </profile>
    <profile>
      <id>webflux</id>
      <properties>
        <webflux.phase>process-classes</webflux.phase>
      </properties>
      <modules>
        <module>../integrations/spring-boot-starter</module>
        <module>browser</module>
        <module>webflux</module>
      </modules>
      <build>
        <defaultGoal>process-classes</defaultGoal>
      </build>
    </profile>
    <profile>
      <id>incident</id>
      <properties>
        <incident.phase>process-classes</incident.phase>
      </properties>
      <modules>
        <module>../integrations/spring-boot-starter</module>
        <module>browser</module>
        <module>incident</module>
      </modules>
      <build>
        <defaultGoal>process-classes</defaultGoal>
      </build>
    </profile>
    <profile>
      <id>kafka</id>
      <properties>
        <kafka.phase>process-classes</kafka.phase>
      </properties>
      <modules>
        <module>../integrations/kafka-streams</module>
        <module>kafka</module>
      </modules>
      <build>
        <defaultGoal>process-classes</defaultGoal>
      </build>
    </profile>
    <profile>
      <id>kafka-bench</id>
      <properties>
        <kafka-bench.phase>test-compile</kafka-bench.phase>
      </properties>
      <modules>
        <module>../integrations/kafka-streams</module>
        <module>kafka</module>
      </modules>
      <build>
        <defaultGoal>test-compile</defaultGoal>
      </build>
    </profile>
  </profiles>
</project>
