package io.recsep.e2e;

import io.recsep.e2e.harness.KafkaRelease;
import io.recsep.e2e.harness.Tether;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.apache.kafka.tools.ClusterTool;

/**
 * A stand-in for the {@code bin} folder of a Kafka download. <b>These are not Apache's scripts</b>: the build has only
 * Kafka's jars from Maven. Each script starts the main class that Apache's script of that name starts, on those jars and
 * with the same arguments. Apache's heap, logging and JMX options are left out.
 */
final class KafkaScripts {
    private KafkaScripts() {}

    /** Writes the scripts. Their caller must have a pipe open as descriptor 3: each process halts when that closes. */
    static void writeTo(Path bin) throws IOException, URISyntaxException {
        Map<String, String> mainClasses = Map.of(
                "kafka-storage.sh", "kafka.tools.StorageTool",
                "kafka-server-start.sh", "kafka.Kafka",
                "connect-standalone.sh", "org.apache.kafka.connect.cli.ConnectStandalone",
                "kafka-topics.sh", newOrOld("org.apache.kafka.tools.TopicCommand", "kafka.admin.TopicCommand"),
                "kafka-console-consumer.sh",
                        newOrOld("org.apache.kafka.tools.consumer.ConsoleConsumer", "kafka.tools.ConsoleConsumer"));
        String classPath = String.join(
                File.pathSeparator, KafkaRelease.ofBuild().classPath(), jarOf(ClusterTool.class), jarOf(Tether.class));
        Files.createDirectories(bin);
        for (Map.Entry<String, String> script : mainClasses.entrySet()) {
            String text = """
                    #!/bin/sh
                    exec '%s/bin/java' -Xmx512m %s -Dorg.slf4j.simpleLogger.defaultLogLevel=warn \\
                      -cp '%s' %s "$0.jmx" %s "$@" <&3
                    """.formatted(
                            System.getProperty("java.home"),
                            String.join(" ", Site.QUICK_START),
                            classPath,
                            Tether.class.getName(),
                            script.getValue());
            Path file = Files.writeString(bin.resolve(script.getKey()), text);
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
        }
    }

    /** Kafka moved these tools to other packages after 3.6. */
    private static String newOrOld(String newName, String oldName) {
        return KafkaScripts.class.getResource("/" + newName.replace('.', '/') + ".class") != null ? newName : oldName;
    }

    private static String jarOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }
}
