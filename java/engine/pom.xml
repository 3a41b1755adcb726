<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.neuroengine</groupId>
    <artifactId>neuroengine-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>neuroengine-engine</artifactId>
  <description>Tensors, autograd, layers and optimisers, with the reference and CPU back ends.</description>

  <properties>
    <module.name>org.neuroengine.engine</module.name>
  </properties>
</project>
