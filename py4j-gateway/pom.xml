<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.dosetrim</groupId>
    <artifactId>dosetrim</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>py4j-gateway</artifactId>
  <description>The child JVM that serves Python, and the one jar that both packages bundle</description>

  <dependencies>
    <dependency>
      <groupId>org.dosetrim</groupId>
      <artifactId>java-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.dosetrim</groupId>
      <artifactId>spark-connector</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>net.sf.py4j</groupId>
      <artifactId>py4j</artifactId>
      <version>0.10.9.9</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>shade</goal></goals>
            <configuration>
              <outputFile>${project.build.directory}/dosetrim.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <minimizeJar>true</minimizeJar>
              <!-- Every library is renamed, so that none can clash with Spark's or another R package's. -->
              <relocations>
                <relocation><pattern>com.google</pattern><shadedPattern>org.dosetrim.shaded.com.google</shadedPattern></relocation>
                <relocation><pattern>io.airlift</pattern><shadedPattern>org.dosetrim.shaded.io.airlift</shadedPattern></relocation>
                <relocation><pattern>org.apache.arrow</pattern><shadedPattern>org.dosetrim.shaded.org.apache.arrow</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons</pattern><shadedPattern>org.dosetrim.shaded.org.apache.commons</shadedPattern></relocation>
                <relocation><pattern>org.ejml</pattern><shadedPattern>org.dosetrim.shaded.org.ejml</shadedPattern></relocation>
                <relocation><pattern>pabeles</pattern><shadedPattern>org.dosetrim.shaded.pabeles</shadedPattern></relocation>
                <relocation><pattern>py4j</pattern><shadedPattern>org.dosetrim.shaded.py4j</shadedPattern></relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>org.dosetrim:*</artifact>
                  <includes><include>**</include></includes>
                </filter>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/proguard/**</exclude>
                    <exclude>org/apache/commons/codec/**/*.txt</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheLicenseResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer">
                  <addHeader>false</addHeader>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
