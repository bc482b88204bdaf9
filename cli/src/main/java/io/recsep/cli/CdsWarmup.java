package io.recsep.cli;

import io.recsep.cli.console.Console;
import io.recsep.cli.console.TemporaryFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs each file command once, or with the argument {@code preview} that command. The launcher records the classes that
 * this loads, and builds a class-data sharing (CDS) archive from them, which makes later starts faster.
 */
final class CdsWarmup {
    private static final String TEXT = "Grüße, café\r\nsecond line\nlast";
    private static final String CONFIG = """
            {"tasks.max": 1, "transforms": "a", "transforms.a.type": "io.recsep.smt.SetEnding",
             "transforms.a.recsep": "lf"}""";

    private CdsWarmup() {}

    public static void main(String[] arguments) throws IOException {
        Commands commands = new Commands(Console.ofProcess());
        Path files = Files.createTempDirectory("recsep-warmup-");
        String folder = files.toString();
        try {
            Files.writeString(files.resolve("a.txt"), TEXT);
            Files.writeString(files.resolve("b.txt"), TEXT, Charset.forName("windows-1252"));
            Files.writeString(files.resolve("c.txt"), TEXT, StandardCharsets.UTF_16);
            if (List.of(arguments).contains("preview")) {
                Path config = Files.writeString(files.resolve("source.json"), CONFIG);
                commands.execute("preview", folder, config.toString(), "--config", config.toString());
            } else {
                runFileCommands(commands, folder);
            }
        } finally {
            TemporaryFiles.deleteTree(files);
        }
    }

    private static void runFileCommands(Commands commands, String folder) {
        commands.execute("detect", folder);
        commands.execute("detect", "--json", folder);
        commands.execute("count", folder);
        commands.execute("convert", "--to", "lf", folder);
        commands.execute("convert", "--to", "lf", "-");
        commands.execute("splice", "--line", "1", "--insert", "new", folder);
        commands.execute("replace", "--find", "n(e)w", "--with", "$1", folder);
        commands.execute("delete", "--lines", "2", folder);
        commands.execute("--help");
    }
}
