package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A daemon's log under the real logrotate. Each line holds the mode, a serial number and the time of its writing. */
final class RotatedLog implements AutoCloseable {
    private final String mode;
    private final Path file;
    private final Path settings;
    private OutputStream out;
    private long written;

    /** The mode is {@code create}, which renames the log, or {@code copytruncate}. */
    RotatedLog(String mode, Pipeline pipeline) throws IOException {
        this.mode = mode;
        file = pipeline.in.resolve(mode + ".log");
        settings = Files.writeString(
                pipeline.home.resolve(mode + ".conf"), "\"%s\" {\n%s\nrotate 10000\n}\n".formatted(file, mode));
        out = Files.newOutputStream(file, CREATE, APPEND);
    }

    static long writtenAtNanos(String line) {
        return Long.parseLong(line.substring(line.lastIndexOf(' ') + 1));
    }

    String mode() {
        return mode;
    }

    synchronized long written() {
        return written;
    }

    synchronized void append() throws IOException {
        out.write((mode + " € " + ++written + " " + System.nanoTime() + "\n").getBytes(UTF_8));
    }

    /** Writing goes on meanwhile, into the renamed file until the daemon is told to reopen. */
    void rotate() throws IOException {
        Soak.run("logrotate", "--force", "--state", settings + ".state", settings);
        if (mode.equals("create")) {
            reopen();
        }
    }

    /** copytruncate itself loses what is written between its copy and its truncation. */
    List<String> linesOnDisk() throws IOException {
        List<String> lines = new ArrayList<>();
        for (String name : Folders.names(file.getParent())) {
            if (name.startsWith(mode + ".log")) {
                lines.addAll(Files.readAllLines(file.resolveSibling(name)));
            }
        }
        return lines;
    }

    @Override
    public synchronized void close() throws IOException {
        out.close();
    }

    private synchronized void reopen() throws IOException {
        out.close();
        out = Files.newOutputStream(file, CREATE, APPEND);
    }
}
