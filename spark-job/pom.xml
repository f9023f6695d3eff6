<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tailsplit</groupId>
    <artifactId>tailsplit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>tailsplit-spark-job</artifactId>
  <name>tailsplit Spark job</name>
  <description>The command line, the Spark runner, the run store, batches and history.</description>

  <properties>
    <shaded>io.tailsplit.shaded</shaded>
    <spark.opens>java.base/java.nio java.base/java.lang java.base/java.lang.invoke java.base/java.net java.base/java.util java.base/sun.nio.ch java.base/sun.util.calendar</spark.opens>
  </properties>

  <dependencies>
    <dependency><groupId>io.tailsplit</groupId><artifactId>tailsplit-core</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>info.picocli</groupId><artifactId>picocli</artifactId><version>4.7.7</version></dependency>
    <!-- The build of Kryo with a package of its own, since Spark brings version 4 in the usual one. -->
    <dependency><groupId>com.esotericsoftware.kryo</groupId><artifactId>kryo5</artifactId><version>5.6.2</version></dependency>
    <dependency><groupId>org.apache.spark</groupId><artifactId>spark-core_2.13</artifactId><version>${spark.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.spark</groupId><artifactId>spark-sql_2.13</artifactId><version>${spark.version}</version><scope>provided</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- These tests mostly start things, which is quicker without the optimising compiler. -->
          <argLine>
            ${argLine} -XX:TieredStopAtLevel=1 -XX:+UseParallelGC
            --add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED
            --add-opens=java.base/java.lang.invoke=ALL-UNNAMED --add-opens=java.base/java.net=ALL-UNNAMED
            --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/sun.nio.ch=ALL-UNNAMED
            --add-opens=java.base/sun.util.calendar=ALL-UNNAMED
          </argLine>
          <systemPropertyVariables>
            <log4j2.configurationFile>log4j2-test.properties</log4j2.configurationFile>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <!-- The job jar sits beside the plain one, which is what other Maven projects depend on. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>shade</goal></goals>
            <configuration>
              <outputFile>${project.build.directory}/tailsplit-job.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <!-- Each Spark release ships other versions of these, or none. -->
              <relocations>
                <relocation><pattern>com.esotericsoftware.kryo.kryo5</pattern><shadedPattern>${shaded}.kryo</shadedPattern></relocation>
                <relocation><pattern>com.fasterxml.jackson</pattern><shadedPattern>${shaded}.jackson</shadedPattern></relocation>
                <relocation><pattern>com.github.mustachejava</pattern><shadedPattern>${shaded}.mustache</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons</pattern><shadedPattern>${shaded}.commons</shadedPattern></relocation>
                <relocation><pattern>org.objectweb.asm</pattern><shadedPattern>${shaded}.asm</shadedPattern></relocation>
                <relocation><pattern>org.snakeyaml</pattern><shadedPattern>${shaded}.snakeyaml</shadedPattern></relocation>
                <relocation><pattern>picocli</pattern><shadedPattern>${shaded}.picocli</shadedPattern></relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>META-INF/maven/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.tailsplit.spark.Main</mainClass>
                  <manifestEntries>
                    <Add-Opens>${spark.opens}</Add-Opens>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/LICENSE</resource></transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/LICENSE.txt</resource></transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"><addHeader>false</addHeader></transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
