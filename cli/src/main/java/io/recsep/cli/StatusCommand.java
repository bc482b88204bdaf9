package io.recsep.cli;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.Subcommand;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import io.recsep.connect.sink.internal.state.WorkFolderStatus.FileEntry;
import io.recsep.connect.sink.internal.state.WorkFolderStatus.FileStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code recsep status}: lists the files in a sink's work folder that are not published, with the reasons. */
@Command(
        name = "status",
        header = "Show what sinks have staged or rejected in an output folder, and why.",
        description = "It only reads, so the sinks may be running.",
        footer = {"  recsep status /data/out", "  recsep status /data/out --json"})
final class StatusCommand implements Subcommand {
    private final Console console;

    @Parameters(paramLabel = "OUT", description = "A sink's output.path, or its work.path if it has one.")
    private Path folder = Path.of("");

    @Option(names = "--json", description = "Print a line of JSON for each file.")
    private boolean json;

    StatusCommand(Console console) {
        this.console = console;
    }

    @Override
    public int execute() throws IOException {
        if (!Files.isDirectory(folder)) {
            throw CommandException.usage(folder + (Files.exists(folder) ? ": not a folder" : ": no such folder"));
        }
        List<FileEntry> entries = WorkFolderStatus.read(folder);
        if (json) {
            entries.forEach(entry -> console.json(toJson(entry)));
        } else if (entries.isEmpty()) {
            console.result("nothing is staged or rejected in " + folder);
        } else {
            print(entries);
        }
        return entries.stream().anyMatch(entry -> entry.state() == FileStatus.UNREADABLE) ? CommandException.FAILED : 0;
    }

    private void print(List<FileEntry> entries) {
        String sink = "";
        for (FileEntry entry : entries) {
            if (!entry.sink().equals(sink)) {
                sink = entry.sink();
                console.result("sink " + sink);
            }
            String file = entry.state() == FileStatus.UNREADABLE
                    ? entry.location().toString()
                    : entry.key() + " (" + Amounts.bytes(entry.bytes()) + ")";
            boolean rejected = entry.state() == FileStatus.SET_ASIDE;
            console.result("  %-10s  %s: %s".formatted(rejected ? "rejected" : state(entry), file, entry.reason()));
            if (rejected) {
                console.result("  %-10s  kept as %s".formatted("", entry.location()));
            }
        }
    }

    private static Map<String, Object> toJson(FileEntry entry) {
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("sink", entry.sink());
        object.put("state", state(entry));
        object.put("key", entry.key());
        object.put("bytes", entry.bytes());
        object.put("location", entry.location());
        object.put("reason", entry.reason());
        return object;
    }

    private static String state(FileEntry entry) {
        return entry.state().name().toLowerCase(Locale.ROOT);
    }
}
