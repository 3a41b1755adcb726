<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.neuroengine</groupId>
    <artifactId>neuroengine-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>neuroengine-speech</artifactId>
  <description>Data sets, pipelines, models, training, evaluation and the simulator.</description>

  <properties>
    <module.name>org.neuroengine.speech</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.neuroengine</groupId>
      <artifactId>neuroengine-signal</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.neuroengine</groupId>
      <artifactId>neuroengine-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
      <version>2.5</version>
    </dependency>
    <dependency>
      <groupId>org.neuroengine</groupId>
      <artifactId>neuroengine-formats</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-inference</artifactId>
      <version>1.2</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>${root}/studies</directory>
        <targetPath>org/neuroengine/speech/internal/study</targetPath>
      </resource>
    </resources>
  </build>
</project>
