package io.recsep.connect.simulation;

import static io.recsep.connect.simulation.Scenario.INPUT;
import static io.recsep.connect.simulation.Scenario.OUTPUT;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Logs grow and are rotated. No line that is still on disk may be lost, and none may come out twice. */
final class FollowedLogs implements Workload {
    /** More files mean more disk operations to race with, so there has to be an end. */
    private static final int MOST_ACTS = 40;

    /** Lets a log rotate again while an earlier rotated file is unread, which following does not always survive. */
    private static final boolean BACKLOG = Boolean.getBoolean("simulation.backlog");

    private final World world;
    private final Run run;
    private final Storage storage;
    private final List<GrowingLog> logs = new ArrayList<>();
    private final boolean sendsTails;
    private final List<Node> outputs = new ArrayList<>();
    private final Map<String, String> writtenOff = new HashMap<>();
    private int acts;
    private long rotatedMillis;
    private boolean mayBeReplaced;

    FollowedLogs(World world) {
        this.world = world;
        run = world.run;
        storage = world.storage;
        for (String name : run.oneIn(3) ? List.of("app.log", "sub/db.log") : List.of("app.log")) {
            logs.add(new GrowingLog(world, name));
        }
        sendsTails = logs.stream().allMatch(log -> log.rotation == GrowingLog.Rotation.NEVER) && run.oneIn(2);
        world.scenario.source.put("follow.tail.timeout.ms", sendsTails ? "500" : "3600000");
        world.scenario.source.put("input.file.globs", run.oneIn(2) ? "*.log" : "");
    }

    @Override
    public void act(boolean racing) {
        if (++acts > MOST_ACTS) {
            return;
        }
        GrowingLog log = run.pick(logs);
        if (log.isRotating() && !run.oneIn(4)) {
            log.stepRotation();
        } else if (!log.isRotating() && log.rotation != GrowingLog.Rotation.NEVER && mayRotate(log) && run.oneIn(2)) {
            rotatedMillis = run.millis();
            log.beginRotation();
            do {
                log.stepRotation();
            } while (log.isRotating() && !run.oneIn(3));
        } else {
            log.append();
            if (sendsTails && !isKnown(log)) {
                log.finishLine(); // a log is known by its first line, and a part of that would be another
            }
        }
    }

    /** Rotations come further apart than offset flushes do, so no two generations wait for their first offset. */
    private boolean mayRotate(GrowingLog log) {
        Set<String> stored = new HashSet<>();
        world.broker.sourceOffsets.values().forEach(offset -> stored.add("v1-" + offset.get("id")));
        return isKnown(log)
                && run.millis() - rotatedMillis > 2000
                && stored.containsAll(world.broker.fileIds(log.name))
                && (BACKLOG || hasBegunEveryRotatedFile(log));
    }

    private boolean hasBegunEveryRotatedFile(GrowingLog log) {
        List<String> arrived = lines(storage.find(OUTPUT + "/" + log.name)).toList();
        return storage.files(INPUT).entrySet().stream()
                .filter(file -> !file.getKey().equals(log.name))
                .flatMap(file -> lines(file.getValue()).limit(1))
                .filter(line -> line.startsWith(log.name))
                .allMatch(arrived::contains);
    }

    /** Until an offset of a log is stored, a restart cannot know that a rotated file belongs to it. */
    private boolean isKnown(GrowingLog log) {
        return world.broker.sourceOffsets.values().stream().anyMatch(offset -> log.name.equals(offset.get("file")));
    }

    /** Until then, a log's inode number is also part of what a sink knows it by. */
    @Override
    public boolean mayBeRenumbered() {
        return logs.stream().allMatch(this::isKnown);
    }

    /** A rotation takes moments, so it does not last from one scan to the next but one. */
    @Override
    public void timePasses(long millis) {
        for (GrowingLog log : logs) {
            while (log.isRotating() && (millis > 1000 || !run.oneIn(3))) {
                log.stepRotation();
            }
        }
    }

    @Override
    public void changed(Machine machine, Change change) {
        Run.require(!machine.isSource, "the source writes while it follows");
        if (!world.isUnmounted()
                && change.to != null
                && !change.node.isFolder()
                && !change.to.path().contains("/.recsep")) {
            String name = change.to.path().substring(OUTPUT.length() + 1);
            Run.require(logs.stream().anyMatch(log -> log.name.equals(name)), "%s came out as a log of its own", name);
            Run.require(change.node.isSynced(), "Whole: %s was published before it was synced", name);
            Run.require(change.replaced == null || mayBeReplaced, "the output of %s was replaced", name);
            outputs.add(change.node);
            written(change.node, change.node.bytes.length);
        }
    }

    @Override
    public void written(Node file, int end) {
        if (outputs.contains(file) && !sendsTails && end > 0) {
            Run.require(file.bytes[end - 1] == '\n', "Whole: a followed file grows by a part of a line");
        }
    }

    @Override
    public void sinkWasReset(boolean byRest) {
        mayBeReplaced = byRest;
        for (GrowingLog log : logs) {
            Node file = storage.find(OUTPUT + "/" + log.name);
            if (file != null && byRest && run.oneIn(2)) {
                storage.changeDurably(file, OUTPUT + "/" + log.name, null);
            }
        }
    }

    @Override
    public void writeOffLosses() {
        for (GrowingLog log : logs) {
            if (world.broker.keysHaveMoved
                    || world.broker.endangeredKeys.contains(log.name)
                    || world.broker.refusedKeys.contains(log.name)) {
                missing(log).forEach(line -> writtenOff.put(line, log.name));
            }
        }
        world.broker.appendToEach();
    }

    @Override
    public void requireLossesSaid() {
        writtenOff.forEach((line, name) ->
                Run.require(world.saidLost(name), "Loud: '%.16s' never arrived, and nothing was said", line));
    }

    @Override
    public void finish() {
        timePasses(Long.MAX_VALUE);
        logs.forEach(GrowingLog::finishLine);
    }

    @Override
    public int mostHandles(Machine machine) {
        return machine.isSource ? 4 : machine.limit(32) + 2;
    }

    @Override
    public void check() {
        for (GrowingLog log : logs) {
            Set<String> seen = new HashSet<>();
            lines(storage.find(OUTPUT + "/" + log.name))
                    .filter(line -> line.endsWith(";"))
                    .forEach(line ->
                            Run.require(seen.add(line) || mayRepeat(log), "Once: '%.16s' came out twice", line));
        }
    }

    @Override
    public String outstanding() {
        for (GrowingLog log : logs) {
            Node output = storage.find(OUTPUT + "/" + log.name);
            List<String> arrived = lines(output).toList();
            List<String> missing = missing(log);
            if (!missing.isEmpty()) {
                return "'%.16s' is on disk and has not come out".formatted(missing.get(0));
            } else if (writtenOff.containsValue(log.name) || mayRepeat(log)) {
                continue; // a line may lack a part, and a warning has to say so
            }
            for (String line : arrived) {
                String[] words = line.split(" ", -1);
                if (words.length != 3
                        || !words[1].matches("\\d+")
                        || !line.equals(log.line(Integer.parseInt(words[1])))) {
                    return "'%.24s' came out and was never written".formatted(line);
                }
            }
            byte[] input = storage.find(INPUT + "/" + log.name).bytes;
            if (!world.said(log.name, "come late")
                    && log.rotation == GrowingLog.Rotation.NEVER
                    && output != null
                    && !Arrays.equals(input, output.bytes)
                    && !new String(input, UTF_8).replaceAll("\r?\n", "\r\n").equals(new String(output.bytes, UTF_8))) {
                return log.name + " came out with other bytes";
            }
        }
        return null;
    }

    private boolean mayRepeat(GrowingLog log) {
        return world.saidAdded()
                || world.said(log.name, "another partition")
                || world.said(log.name, "may be in it twice");
    }

    private List<String> missing(GrowingLog log) {
        List<String> arrived = lines(storage.find(OUTPUT + "/" + log.name)).toList();
        return storage.files(INPUT).values().stream()
                .flatMap(FollowedLogs::lines)
                .filter(line -> line.startsWith(log.name) && !arrived.contains(line) && !writtenOff.containsKey(line))
                .toList();
    }

    private static Stream<String> lines(Node file) {
        return file == null ? Stream.of() : new String(file.bytes, UTF_8).lines();
    }
}
