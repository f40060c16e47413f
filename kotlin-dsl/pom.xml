<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.signmill</groupId>
    <artifactId>signmill-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>signmill-kotlin-dsl</artifactId>
  <name>Signmill Kotlin DSL</name>
  <description>Kotlin operators, builders, coroutines, and the script definition</description>

  <properties>
    <module.name>dev.signmill.kotlin</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.signmill</groupId>
      <artifactId>signmill-pipeline</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlinx</groupId>
      <artifactId>kotlinx-coroutines-reactor</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.signmill</groupId>
      <artifactId>signmill-key-formats</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.signmill</groupId>
      <artifactId>signmill-policy</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <!-- For the script definition. Whatever compiles a script brings its own. -->
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-scripting-common</artifactId>
      <version>${kotlin.version}</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>src/main/kotlin</sourceDirectory>
    <testSourceDirectory>src/test/kotlin</testSourceDirectory>
    <plugins>
      <plugin>
        <groupId>org.jetbrains.kotlin</groupId>
        <artifactId>kotlin-maven-plugin</artifactId>
        <version>${kotlin.version}</version>
        <configuration>
          <jvmTarget>${maven.compiler.release}</jvmTarget>
          <!-- A daemon would outlive the build. -->
          <useDaemon>false</useDaemon>
        </configuration>
        <executions>
          <execution>
            <id>compile</id>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <args>
                <arg>-Xexplicit-api=strict</arg>
                <arg>-Xjdk-release=${maven.compiler.release}</arg>
                <arg>-Werror</arg>
              </args>
            </configuration>
          </execution>
          <execution>
            <id>test-compile</id>
            <goals>
              <goal>test-compile</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.jetbrains.dokka</groupId>
        <artifactId>dokka-maven-plugin</artifactId>
        <version>2.2.0</version>
        <executions>
          <execution>
            <phase>install</phase>
            <goals>
              <goal>javadocJar</goal>
            </goals>
            <configuration>
              <offlineMode>true</offlineMode>
              <perPackageOptions>
                <packageOptions>
                  <matchingRegex>.*\.internal</matchingRegex>
                  <suppress>true</suppress>
                </packageOptions>
              </perPackageOptions>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
