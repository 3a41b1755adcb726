<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.neuroengine</groupId>
    <artifactId>neuroengine-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>neuroengine-signal</artifactId>
  <description>Filters, referencing, envelopes and audio features: signals in, signals out.</description>

  <properties>
    <module.name>org.neuroengine.signal</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.neuroengine</groupId>
      <artifactId>neuroengine-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <exclusions>
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
    <dependency>
      <groupId>io.github.givimad</groupId>
      <artifactId>libfvad-jni</artifactId>
      <version>1.0.0-1</version>
    </dependency>
  </dependencies>
</project>
