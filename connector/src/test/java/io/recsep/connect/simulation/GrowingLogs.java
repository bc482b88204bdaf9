package io.recsep.connect.simulation;

import static io.recsep.connect.simulation.Scenario.INPUT;
import static io.recsep.connect.simulation.Scenario.OUTPUT;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.record.RecordHeaders;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.connect.source.SourceRecord;

/**
 * Logs grow and are rotated, whenever and however often they like. Each line that was written comes out once, under its
 * own log's key. If its file has gone out of reach, a warning that names the log will do instead.
 */
final class GrowingLogs implements Workload {
    /** More files mean more disk operations to race with, so there has to be an end. */
    private static final int MOST_ACTS = 60;

    /** The time that the docs give a stopping task to look for its files. */
    private static final long LAST_SEARCH_MILLIS = 1000;

    // Words of the source's warnings.
    private static final String LOST = "lines may be lost";
    private static final String AT_STOP = "the task stops before Kafka has";
    private static final String NO_OFFSET = "has no offset yet";

    /** Marks a log that two overlapping tasks have each stored an offset of. Only one of those is used. */
    private static final String TWICE = "twice ";

    /** Marks an id whose offset has only the file's first line, so that it takes the inode to know the file by. */
    private static final String ONE_LINE = "one line ";

    /** The faults that can take a handle from a task, or the task from its handles. */
    private static final Set<Fault> HANDLE_FAULTS = Set.of(
            Fault.KILL,
            Fault.POWER_CUT,
            Fault.IO_ERROR,
            Fault.REMOUNT,
            Fault.SHARE_AWAY,
            Fault.STALL,
            Fault.RESTART,
            Fault.REFUSED_RECORD,
            Fault.EMPTY_MOUNT_POINT);

    private final World world;
    private final Run run;
    private final Storage storage;
    private final List<GrowingLog> logs = new ArrayList<>();
    private final boolean sendsTails;
    private final int maxOpenFiles;
    private final List<Node> outputs = new ArrayList<>();
    private final Map<String, String> writtenOff = new HashMap<>();

    /** What was in the stored offsets when each task read them: the logs' names and the ids of their files. */
    private final Map<Machine, Set<String>> storedAtStart = new HashMap<>();

    private final Map<String, Machine> idMakers = new HashMap<>();
    private final Map<String, Set<String>> idsOfKeys = new HashMap<>();
    private final Map<String, String> partedFirstLines = new HashMap<>();

    /** The key and the end position of each terminated record that a source has sent with its position. */
    private final Set<String> recordEnds = new HashSet<>();

    private final Set<String> strayKeys = new HashSet<>();
    private final Map<String, GrowingLog> repeated = new TreeMap<>();
    private int acts;
    private boolean mayBeReplaced;

    /** A task that stopped could not look for a file, since it froze or the share was away, and has warned in doubt. */
    private boolean stoppedBlind;

    /** The tasks that have begun to stop and not lived to the end of that, and whether they froze on the way. */
    private final Map<Machine, Boolean> unendedStops = new HashMap<>();

    /** The logs that had rotated, and had no offset, when a task stopped. The next task does not go back to their old files. */
    private final Set<GrowingLog> stoppedUnknown = new HashSet<>();

    GrowingLogs(World world) {
        this.world = world;
        run = world.run;
        storage = world.storage;
        boolean onlyLogs = run.oneIn(2);
        for (String name : run.pick(List.of(
                List.of("app.log"),
                List.of("app.log"),
                List.of("app.log", "app-2.log"),
                List.of("app.log", "sub/db.log")))) {
            logs.add(new GrowingLog(world, name, onlyLogs));
        }
        sendsTails = logs.stream().allMatch(log -> log.rotation == GrowingLog.Rotation.NEVER) && run.oneIn(2);
        maxOpenFiles = run.pick(512, 512, 512, 1, 0);
        Map<String, String> source = world.scenario.source;
        source.put("follow.tail.timeout.ms", sendsTails ? "500" : "3600000");
        source.put("input.file.globs", onlyLogs ? "*.log" : "");
        source.put("input.follow.links", "true");
        source.put("file.compression", run.oneIn(2) ? "auto" : "none");
        source.put("follow.max.open.files", String.valueOf(maxOpenFiles));
        // A task follows whole folders, so logs must not rotate from one task's into another's.
        boolean shares = run.oneIn(3)
                && !logs.get(0).rotatesIntoSubfolder()
                && !logs.get(logs.size() - 1).rotatesIntoSubfolder();
        source.put("follow.tasks.by", shares ? "folder" : "none");
    }

    @Override
    public void act(boolean racing) {
        if (++acts > MOST_ACTS) {
            return;
        }
        GrowingLog log = run.pick(logs);
        if (!racing && run.oneIn(40)) {
            world.passTime(run.below(90_000));
        } else if (log.isRotating() && !run.oneIn(4)) {
            log.stepRotation();
        } else if (!log.isRotating() && log.rotation != GrowingLog.Rotation.NEVER && run.oneIn(3)) {
            log.files.get(log.files.size() - 1).warningsBeforeRotation = world.timesWarned(log.name + ":", NO_OFFSET);
            log.beginRotation();
            do {
                log.stepRotation();
            } while (log.isRotating() && !run.oneIn(4));
        } else {
            log.append();
        }
    }

    @Override
    public void timePasses(long millis) {
        for (GrowingLog log : logs) {
            while (log.isRotating() && run.oneIn(3)) {
                log.stepRotation();
            }
            log.timePasses(millis);
        }
    }

    @Override
    public void read(Machine machine, Node node, long end) {
        if (machine.isSource) {
            logs.stream()
                    .filter(log -> machine.settings.ownsFolderOf(log.name))
                    .forEach(log -> log.read(machine, node, end));
        }
    }

    @Override
    public void listed(Machine machine, Node node) {
        for (GrowingLog log : machine.isSource ? logs : List.<GrowingLog>of()) {
            boolean knowsLog = storedAtStart.get(machine).contains(log.name);
            for (WrittenFile file : log.files.subList(0, log.files.size() - 1)) {
                if (knowsLog
                        && !file.outOfReach
                        && node.equals(storage.find(file.path))
                        && machine.settings.ownsFolderOf(log.name)) {
                    file.readers.add(machine);
                }
                knowsLog |= file.ids.containsValue(machine);
            }
        }
    }

    @Override
    public Runnable stopping(Machine machine) {
        List<WrittenFile> unsent = logs.stream()
                .flatMap(log -> log.files.stream())
                .filter(file -> file.outOfReach && file.ids.isEmpty() && file.readers.contains(machine))
                .toList();
        long warnings = world.timesWarned("", LOST);
        long begun = run.millis();
        boolean wasAway = world.isAway(Path.of(INPUT));
        unendedStops.put(machine, false);
        return () -> {
            unendedStops.remove(machine);
            boolean froze = run.millis() - begun >= LAST_SEARCH_MILLIS;
            unsent.forEach(file -> file.wasGivenUp |= !froze);
            logs.stream()
                    .filter(log -> (log.files.size() > 1 || log.isRotating()) && knowsNoOffset(machine, log))
                    .filter(log -> world.warned(log.name + ":", AT_STOP))
                    .forEach(stoppedUnknown::add);
            stoppedBlind |=
                    (froze || wasAway || world.isAway(Path.of(INPUT))) && world.timesWarned("", LOST) > warnings;
        };
    }

    private boolean knowsNoOffset(Machine machine, GrowingLog log) {
        return !storedAtStart.getOrDefault(machine, Set.of()).contains(log.name)
                && (!stored().contains(log.name)
                        || log.files.stream().noneMatch(file -> file.ids.containsValue(machine)));
    }

    @Override
    public void readOffsets(Machine machine) {
        storedAtStart.putIfAbsent(machine, stored());
    }

    @Override
    public void polled(Machine machine, SourceRecord record) {
        RecordHeaders headers = ConnectRecords.headers(record.headers());
        String id = headers.file;
        String text = (String) record.value();
        if (headers.line == 1 && (headers.follow == RecordHeaders.Follow.TAIL || partedFirstLines.containsKey(id))) {
            text += "\n" + partedFirstLines.merge(id, text, String::concat);
        }
        if (headers.to > 0 && headers.isTerminated()) {
            recordEnds.add(record.key() + " " + headers.to);
        }
        idsOfKeys.computeIfAbsent((String) record.key(), any -> new HashSet<>()).add(id);
        Machine maker = idMakers.computeIfAbsent(id, any -> machine);
        for (String line : text.lines().toList()) {
            for (GrowingLog log : logs) {
                for (WrittenFile file : log.files) {
                    if (file.lines.contains(line) && log.name.equals(record.key())) {
                        file.mayRepeat |= file.ids.entrySet().stream()
                                .anyMatch(first -> !first.getKey().equals(id)
                                        && (couldNotKnow(machine, log, first) || couldNotKnow(maker, log, first)));
                        file.ids.putIfAbsent(id, machine);
                        file.openers.add(machine);
                        file.readers.add(machine);
                    } else if (file.lines.contains(line)) {
                        // To a task with no offset of the log, a file that was rotated before it came is a log of its
                        // own.
                        boolean unknown = world.timesWarned(log.name + ":", NO_OFFSET) > file.warningsBeforeRotation
                                || !storedAtStart.get(machine).contains(log.name);
                        if ((unknown || (file.wasCutShort && world.warned(log.name + ":", LOST)))
                                && logs.stream().noneMatch(other -> other.name.equals(record.key()))) {
                            strayKeys.add((String) record.key());
                        }
                        file.strayed = true;
                        Run.require(strayKeys.contains(record.key()), "'%.16s' was sent as %s", line, record.key());
                    }
                }
            }
        }
    }

    /**
     * A task that has no offset of a file makes its id anew, from the log's earlier files, its first line and perhaps its
     * inode. If one of those has changed, lines repeat, and the task cannot know that they were sent.
     */
    private boolean couldNotKnow(Machine machine, GrowingLog log, Map.Entry<String, Machine> firstId) {
        Set<String> known = storedAtStart.get(machine);
        return !firstId.getValue().equals(machine)
                && (!known.contains(firstId.getKey())
                        || known.contains(TWICE + log.name)
                        || (storage.wasRenumbered && known.contains(ONE_LINE + firstId.getKey())))
                && (storage.wasRenumbered
                        || partedFirstLines.containsKey(firstId.getKey())
                        || world.warned(log.name + ":", NO_OFFSET)
                        || log.files.stream().anyMatch(file -> file.outOfReach || file.hasOnlyHeader)
                        || (log.files.size() > 1 && (!known.contains(log.name) || run.faults.contains(Fault.STALL))));
    }

    private Set<String> stored() {
        Set<String> stored = new HashSet<>();
        for (Map<String, Object> offset : world.broker.sourceOffsets.values()) {
            if (!stored.add((String) offset.get("file"))) {
                stored.add(TWICE + offset.get("file"));
            }
            boolean hasHeader =
                    logs.stream().anyMatch(log -> log.name.equals(offset.get("file")) && !log.header.isEmpty());
            offset.forEach((field, id) -> {
                // A header alone is no trace of a file, since the log's next one starts the same way.
                if (field.endsWith(".id") && (!hasHeader || offset.containsKey(field.replace("id", "opening")))) {
                    stored.add("v1-" + id);
                    stored.add(offset.containsKey(field.replace("id", "opening")) ? "" : ONE_LINE + "v1-" + id);
                }
            });
        }
        return stored;
    }

    @Override
    public void changed(Machine machine, Change change) {
        Run.require(!machine.isSource, "the source writes while it follows");
        if (!world.isUnmounted()
                && change.to != null
                && !change.node.isFolder()
                && !change.to.path().contains("/.recsep")) {
            String name = change.to.path().substring(OUTPUT.length() + 1);

            // C1: only a synced file is listed in a checkpoint, and so published.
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
    public void requireLossesReported() {
        logs.forEach(log -> lines(storage.find(OUTPUT + "/" + log.name)).forEach(writtenOff::remove)); // only late
        writtenOff.forEach((line, name) -> Run.require(
                world.warnedOfLoss(name) || isExcused(line),
                "Loud: '%.16s' never arrived, and nothing was said",
                line));
        // C2, C7: neither a repeated append nor a repeated record adds a line.
        repeated.forEach((line, log) -> Run.require(mayRepeat(log, line), "Once: '%.16s' came out twice", line));
        for (GrowingLog log : logs) {
            boolean ordinary = log.files.stream().noneMatch(file -> file.outOfReach || file.strayed || file.wasCutShort)
                    && !storage.wasRenumbered
                    && !stoppedBlind
                    && !(unendedStops.containsValue(true) && world.warned(log.name + ":", AT_STOP))
                    && !stoppedUnknown.contains(log);
            Run.require(
                    !world.warned(log.name + ":", LOST) || !ordinary,
                    "an ordinary rotation of %s was warned of",
                    log.name);
        }
    }

    @Override
    public void finish() {
        for (GrowingLog log : logs) {
            while (log.isRotating()) {
                log.stepRotation();
            }
            log.finishLine();
        }
    }

    @Override
    public int mostHandles(Machine machine) {
        // After a remount a file can have a new handle before its stale ones have failed often enough to be closed.
        return machine.isSource
                ? Math.min(
                                maxOpenFiles,
                                (storage.wasRenumbered ? 3 : 1)
                                        * logs.stream()
                                                .mapToInt(log -> log.files.size())
                                                .sum())
                        + 5
                : machine.limit(32) + 2;
    }

    @Override
    public void check() {
        unendedStops.replaceAll((machine, froze) -> froze || (machine.isSource && machine.isFrozen()));
        for (GrowingLog log : logs) {
            log.pollsEnded();
            Set<String> seen = new HashSet<>();
            lines(storage.find(OUTPUT + "/" + log.name))
                    .filter(line -> line.endsWith(";"))
                    .filter(line -> !seen.add(line) && !repeated.containsKey(line))
                    .forEach(line -> repeated.put(line, log));
        }
    }

    @Override
    public String outstanding() {
        for (GrowingLog log : logs) {
            Node output = storage.find(OUTPUT + "/" + log.name);
            List<String> arrived = lines(output).toList();
            List<String> missing = missing(log);
            if (!missing.isEmpty()) {
                return "'%.16s' has not come out".formatted(missing.get(0));
            } else if (writtenOff.containsValue(log.name)
                    || mayRepeat(log)
                    || (sendsTails && (world.warned(log.name + ":", LOST) || wasBegunAgain(log)))) {
                continue; // a line may lack a part, and a warning has to say so
            }
            for (String line : arrived) {
                String[] words = line.split(" ", -1);
                boolean written = words.length == 3
                        && words[1].matches("\\d+")
                        && line.equals(log.line(Integer.parseInt(words[1])));
                if (!written && !log.header.strip().equals(line)) {
                    return "'%.24s' came out and was never written".formatted(line);
                }
            }
            byte[] input = log.files.get(0).node.bytes;
            if (!world.warned(log.name, "come late")
                    && !repeated.containsValue(log)
                    && !(storage.wasRenumbered && !log.header.isEmpty())
                    && !world.warned(log.name + ":", LOST)
                    && log.rotation == GrowingLog.Rotation.NEVER
                    && output != null
                    && !Arrays.equals(input, output.bytes)
                    && !isConverted(log, input, output.bytes)) {
                return log.name + " came out with other bytes";
            }
        }
        return null;
    }

    /**
     * Tells whether each record has been given CRLF. Inside a record of several lines an ending stays as it is, unless
     * the source has sent a record that a timeout ended there.
     */
    private boolean isConverted(GrowingLog log, byte[] input, byte[] output) {
        Pattern recordStart = Pattern.compile(world.scenario.source.getOrDefault("record.start.pattern", "^"));
        String[] lines = new String(input, UTF_8).split("(?<=\n)", 0);
        String[] written = new String(output, UTF_8).split("(?<=\n)", 0);
        boolean right = lines.length == written.length;
        long position = 0;
        for (int index = 0; right && index < lines.length; index++) {
            position += lines[index].getBytes(UTF_8).length;
            boolean endsRecord = index + 1 == lines.length
                    || recordStart.matcher(lines[index + 1]).find();
            boolean mayEndRecord = endsRecord || recordEnds.contains(log.name + " " + position);
            right = (mayEndRecord && written[index].equals(lines[index].replaceAll("\r?\n", "\r\n")))
                    || (!endsRecord && written[index].equals(lines[index]));
        }
        return right;
    }

    /** Its only file got a second id, since its inode or its unfinished first line changed before any offset was stored. */
    private boolean wasBegunAgain(GrowingLog log) {
        Set<String> ids = idsOfKeys.getOrDefault(log.name, Set.of());
        return ids.size() > 1 && (storage.wasRenumbered || !Collections.disjoint(ids, partedFirstLines.keySet()));
    }

    private boolean mayRepeat(GrowingLog log) {
        return world.warnedOfAddedPartitions()
                || world.warned(log.name, "another partition")
                || world.warned(log.name, "may be in it twice");
    }

    private boolean mayRepeat(GrowingLog log, String line) {
        return mayRepeat(log)
                || world.warned(log.name + ":", LOST)
                || log.files.stream().anyMatch(file -> file.mayRepeat && file.lines.contains(line));
    }

    private List<String> missing(GrowingLog log) {
        // The lines of one partition can follow a part of a line from another, and so cut off the rest of that line.
        boolean mixed = world.warned(log.name, "another partition");
        List<String> output = lines(storage.find(OUTPUT + "/" + log.name)).toList();
        Set<String> arrived = output.stream()
                .map(line -> mixed ? line.substring(Math.max(0, line.lastIndexOf(log.name + " "))) : line)
                .collect(Collectors.toSet());
        List<String> missing = log.files.stream()
                .filter(file -> !arrived.containsAll(file.lines) && !isExcused(log, file))
                .flatMap(file -> file.lines.stream())
                .filter(line ->
                        !arrived.contains(line) && !writtenOff.containsKey(line) && !log.destroyed.contains(line))
                .collect(Collectors.toCollection(ArrayList::new));
        if (mixed && sendsTails) { // a broken line accounts for one that is missing, and the longest is the surest
            output.stream()
                    .filter(broken ->
                            !broken.isEmpty() && log.files.stream().noneMatch(file -> file.lines.contains(broken)))
                    .sorted(Comparator.comparing(String::length).reversed())
                    .forEach(broken -> missing.stream()
                            .filter(line -> line.endsWith(broken) || isCutInto(line, broken))
                            .findFirst()
                            .ifPresent(missing::remove));
        }
        return missing;
    }

    /** Tells whether the broken line is the whole one with something put in. */
    private static boolean isCutInto(String whole, String broken) {
        int cut = Arrays.mismatch(whole.toCharArray(), broken.toCharArray());
        return cut > 0 && broken.length() > whole.length() && broken.endsWith(whole.substring(cut));
    }

    private boolean isExcused(String line) {
        return logs.stream()
                .anyMatch(
                        log -> log.files.stream().anyMatch(file -> file.lines.contains(line) && isExcused(log, file)));
    }

    /**
     * A file that is out of reach needs a warning, unless it has left no trace: no stored offset has it, and no task that
     * read or listed it has outlived it. A warning will not do for one that a task has held open all along.
     */
    private boolean isExcused(GrowingLog log, WrittenFile file) {
        if (world.timesWarned(log.name + ":", NO_OFFSET) > file.warningsBeforeRotation) {
            return true;
        } else if (file.wasCutShort && world.warned(log.name + ":", LOST)) {
            return true;
        } else if ((file.strayed && (file.outOfReach || world.warned(log.name + ":", LOST)))
                || log.files.stream().anyMatch(other -> isTakenFor(file, other))) {
            return true;
        } else if (!file.outOfReach) {
            return false;
        }
        boolean held = file.openers.stream().anyMatch(opener -> !opener.isDead())
                && maxOpenFiles > 1
                && log.rotation != GrowingLog.Rotation.COPY_AND_TRUNCATE
                && run.faults.stream().noneMatch(HANDLE_FAULTS::contains);
        boolean read = held || file.wasGivenUp || file.readers.stream().anyMatch(reader -> !reader.isDead());
        return (!held && world.warned(log.name + ":", LOST)) || (!read && !isStored(log, file));
    }

    /** Tells whether the log's task has started with an offset of it, and no overlapping task has overwritten that. */
    private boolean isStored(GrowingLog log, WrittenFile file) {
        return !Collections.disjoint(stored(), file.ids.keySet())
                && storedAtStart.entrySet().stream()
                        .anyMatch(task -> !task.getKey().isDead()
                                && task.getKey().settings.ownsFolderOf(log.name)
                                && !Collections.disjoint(task.getValue(), file.ids.keySet()));
    }

    /** After a crash only a header is known of a file. If that goes out of reach, nothing tells the next one from it. */
    private boolean isTakenFor(WrittenFile one, WrittenFile other) {
        return !one.equals(other)
                && (one.outOfReach || other.outOfReach)
                && one.ids.entrySet().stream()
                        .anyMatch(sent -> other.ids.containsKey(sent.getKey())
                                && !other.ids.get(sent.getKey()).equals(sent.getValue()));
    }

    private static Stream<String> lines(Node file) {
        return file == null ? Stream.of() : new String(file.bytes, UTF_8).lines();
    }
}
