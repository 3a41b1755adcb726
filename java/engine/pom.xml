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

  <build>
    <plugins>
      <!-- Packs the native kernels where CMake and a compiler can build them. Without them the jar uses the Vector API. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="native" location="${project.build.directory}/native"/>
                <property name="packed" location="${project.build.outputDirectory}/org/neuroengine/engine/internal/cpu/${os.arch}"/>
                <!-- A build that fails, as it does in a moved checkout, must not leave older kernels in the jar. -->
                <delete dir="${native}/jni"/>
                <delete dir="${packed}"/>
                <exec executable="cmake" failifexecutionfails="false" outputproperty="configured">
                  <arg value="-S${root}"/>
                  <arg value="-B${native}"/>
                  <arg value="-DJAVA_HOME=${java.home}"/>
                </exec>
                <exec executable="cmake" failifexecutionfails="false" output="${project.build.directory}/native.log">
                  <arg value="--build"/>
                  <arg value="${native}"/>
                  <arg line="--target neuroengine-cpu --parallel 3"/>
                </exec>
                <copy todir="${packed}">
                  <fileset dir="${native}/jni" erroronmissingdir="false"/>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
