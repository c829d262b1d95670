<?xml version="1.0" encoding="UTF-8"?>
<!-- Compares two jars for check-api, and fails on a source or binary break. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.millrace</groupId>
  <artifactId>api-check</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersion><file><path>${old.jar}</path></file></oldVersion>
          <newVersion><file><path>${new.jar}</path></file></newVersion>
          <parameter>
            <!-- Methods that a public class inherits from a hidden one appear as synthetic. -->
            <includeSynthetic>true</includeSynthetic>
            <excludes>
              <exclude>io.millrace.internal</exclude>
            </excludes>
            <ignoreMissingClassesByRegularExpressions>
              <expression>io\.millrace\.internal\..*</expression>
            </ignoreMissingClassesByRegularExpressions>
            <onlyModified>true</onlyModified>
            <skipPomModules>false</skipPomModules>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
