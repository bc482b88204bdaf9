package io.recsep.connect.simulation;

import static io.recsep.connect.simulation.Scenario.INPUT;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** A program that writes numbered lines to a log, and the tool that rotates it, a step at a time. */
final class GrowingLog {
    enum Rotation {
        NEVER,
        RENAME,
        COPY_AND_TRUNCATE
    }

    private static final int KEPT = 3;

    final String name;
    final Rotation rotation;
    private final Run run;
    private final Storage storage;
    private final boolean dated;
    private final String ending;
    private final String filler;
    private final Deque<Runnable> steps = new ArrayDeque<>();
    private Node file;
    private byte[] unwritten = {};
    private int lines;
    private int rotations;

    GrowingLog(World world, String name) {
        this.name = name;
        run = world.run;
        storage = world.storage;
        rotation = run.oneIn(6) ? Rotation.NEVER : run.oneIn(2) ? Rotation.RENAME : Rotation.COPY_AND_TRUNCATE;
        dated = run.oneIn(3);
        ending = run.oneIn(3) ? "\r\n" : "\n";
        filler = "x".repeat(run.pick(0, 0, 400));
        file = storage.put(path(), new byte[0]);
    }

    /** The line with this number, without its ending. */
    String line(int number) {
        return name + " " + number + " \u20ac" + filler + ";";
    }

    boolean isRotating() {
        return !steps.isEmpty();
    }

    /** Writes a few lines, and may stop anywhere in the last: in a character, or between CR and LF. */
    void append() {
        finishLine();
        for (int left = 1 + run.below(4); left > 0; left--) {
            finishLine();
            unwritten = (line(++lines) + ending).getBytes(UTF_8);
        }
        write(run.oneIn(2) ? unwritten.length : run.oneIn(3) ? unwritten.length - 1 : run.below(unwritten.length));
        run.trace("%s is written up to line %d, but for %d bytes", name, lines, unwritten.length);
    }

    void finishLine() {
        write(unwritten.length);
    }

    void beginRotation() {
        String rotated = dated ? path().replace(".log", "-" + (20240100 + ++rotations) + ".log") : path() + ".1";
        for (int number = KEPT; number > 0 && !dated; number--) {
            String from = path() + "." + number;
            String to = number == KEPT ? null : path() + "." + (number + 1);
            steps.add(() -> move(from, to));
        }
        if (rotation == Rotation.RENAME) {
            steps.add(() -> move(path(), rotated));
            steps.add(() -> {
                finishLine(); // the writer has had the renamed file open until now
                file = storage.put(path(), new byte[0]);
            });
        } else {
            steps.add(() -> storage.put(rotated, Arrays.copyOf(file.bytes, run.below(file.bytes.length + 1))));
            steps.add(() -> {
                finishLine();
                replace(storage.find(rotated), file.bytes);
            });
            steps.add(() -> {
                finishLine(); // what was written since the copy is on no disk after this
                replace(file, new byte[0]);
            });
        }
    }

    void stepRotation() {
        steps.remove().run();
        run.trace("rotation: %s", storage.sizes(INPUT));
    }

    private void write(int count) {
        if (count > 0) {
            file.write(file.bytes.length, unwritten, 0, count, run.nanos());
            file.sync();
            unwritten = Arrays.copyOfRange(unwritten, count, unwritten.length);
        }
    }

    private void replace(Node node, byte[] content) {
        node.set(content, run.nanos());
        node.sync();
    }

    private void move(String from, String to) {
        Node node = storage.find(from);
        if (node != null) {
            storage.changeDurably(node, from, to);
        }
    }

    private String path() {
        return INPUT + "/" + name;
    }
}
