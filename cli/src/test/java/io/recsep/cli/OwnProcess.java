package io.recsep.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the compiled command in a process of its own, for tests that set its working folder, environment or heap. */
record OwnProcess(Path folder, Map<String, String> environment, String heap) {
    OwnProcess(Path folder, Map<String, String> environment) {
        this(folder, environment, "256m");
    }

    List<String> command() {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx" + heap,
                "-Duser.home=" + environment.getOrDefault("HOME", folder.toString()),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
    }

    Outcome run(Object... arguments) throws Exception {
        List<Object> words = new ArrayList<>(command());
        words.addAll(List.of(arguments));
        return Launch.run(folder, environment, words.toArray());
    }
}
