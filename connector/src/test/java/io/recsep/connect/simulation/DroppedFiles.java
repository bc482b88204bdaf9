package io.recsep.connect.simulation;

import static io.recsep.connect.simulation.Scenario.INPUT;
import static io.recsep.connect.simulation.Scenario.OUTPUT;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** People drop, replace, rewrite and remove complete files, and another program takes published ones away. */
final class DroppedFiles implements Workload {
    private static final List<String> NAMES = List.of("a.txt", "b.txt", "sub/c.txt", "sub/deep/d.txt", "e.txt");

    /** A file that is half written, and will be whole before it could count as settled. */
    private record Upload(Node file, Content content, long deadline) {}

    private final World world;
    private final Run run;
    private final Storage storage;
    private final Scenario scenario;
    private final List<String> names;
    private final boolean taken;
    private final boolean removes;
    private final Map<String, History> histories = new LinkedHashMap<>();

    /** The name that each input file was dropped under, or was put back under. */
    private final Map<Node, History> inputs = new LinkedHashMap<>();

    private final List<Node> takenAway = new ArrayList<>();

    /** Input files that their owners replaced or removed. */
    private final List<Node> givenUp = new ArrayList<>();

    /** The names of files that have had a second one, since a file is given back by a hard link. */
    private final Set<String> linked = new HashSet<>();

    private Upload upload;
    private int versions;

    DroppedFiles(World world) {
        this.world = world;
        run = world.run;
        storage = world.storage;
        scenario = world.scenario;
        names = NAMES.subList(0, run.pick(1, 2, 3, 5));
        taken = run.oneIn(2);
        removes = run.oneIn(3);
    }

    @Override
    public void act(boolean racing) {
        finishUpload();
        History history = histories.computeIfAbsent(run.pick(names), History::new);
        String path = INPUT + "/" + history.name;
        Node old = storage.find(path);
        Content before = history.dropped.isEmpty() ? null : history.dropped.get(history.dropped.size() - 1);
        if (old != null && removes && run.oneIn(4)) {
            run.trace("user removes %s", path);
            storage.changeDurably(old, path, null);
            history.awaited = null;
            givenUp.add(old);
        } else if (old != null && run.oneIn(8)) {
            touch(history, old);
        } else {
            boolean sameSize = before != null && run.oneIn(3);
            Content content = sameSize
                    ? (run.oneIn(2) ? before : before.relabelled(++versions))
                    : Content.random(run, ++versions);
            write(history, content, old, racing);
        }
    }

    /** After a restart, a file whose change time differs may count as a new version. */
    private void touch(History history, Node file) {
        run.trace("user touches %s", history.name);
        file.modified = file.changed = run.nanos();
        history.drop(history.identify(file.bytes));
    }

    private void write(History history, Content content, Node old, boolean racing) {
        finishUpload();
        String path = INPUT + "/" + history.name;
        boolean inPlace = old != null && run.oneIn(2);
        boolean slow = scenario.settleMillis > 0 && run.oneIn(4);
        // Nothing can show a rewrite that keeps inode, size and time, and comes just before a rename.
        boolean keepsTime = old != null
                && run.oneIn(3)
                && !(inPlace && (racing || !world.frozen().isEmpty()));
        run.trace("user writes %s to %s: in place %s, slow %s, time kept %s", content, path, inPlace, slow, keepsTime);
        long oldTime = old == null ? 0 : old.modified;
        byte[] bytes = content.bytes();
        byte[] first = slow ? Arrays.copyOf(bytes, run.below(bytes.length + 1)) : bytes;
        Node file = inPlace ? old : storage.put(path, first);
        if (old != null && !inPlace) {
            givenUp.add(old);
        }
        if (inPlace) {
            file.set(first, run.nanos());
            file.sync();
            storage.sync(storage.slot(path).folder());
        }
        if (slow) {
            upload = new Upload(file, content, run.millis() + scenario.settleMillis);
        } else if (keepsTime) {
            file.modified = oldTime;
        }
        history.drop(content);
        inputs.put(file, history);
    }

    @Override
    public void timePasses(long millis) {
        if (upload != null && run.millis() + millis >= upload.deadline) {
            finishUpload();
        }
    }

    private void finishUpload() {
        if (upload != null) {
            upload.file.set(upload.content.bytes(), run.nanos());
            upload.file.beforeLastWrite = null;
            upload.file.sync();
            upload = null;
        }
    }

    @Override
    public void changed(Machine machine, Change change) {
        if (machine.isSource) {
            Run.require(scenario.cleansUp(), "the source writes, though cleanup.policy is NONE");
            sourceChanged(machine, change);
        } else if (!world.isUnmounted() && change.to != null && !change.node.isFolder()) {
            String name = change.to.path().substring(OUTPUT.length() + 1);
            if (!name.startsWith(".recsep") && !name.endsWith(".bak")) {
                published(name, change);
            }
        }
    }

    private void sourceChanged(Machine machine, Change change) {
        String to = change.to == null ? "" : change.to.path();
        // A frozen task and its successor can both copy one hidden file, and put their copies at one name.
        Run.require(
                change.replaced == null
                        || !to.startsWith(scenario.finished)
                        || Arrays.equals(change.replaced.bytes, change.node.bytes),
                "Kept: %s was overwritten",
                to);
        History history = inputs.get(change.node);
        if (to.startsWith(INPUT + "/") && !to.contains(".recsep") && history != null) {
            putBack(change, history, to.substring(INPUT.length() + 1));
        }
        // Without hard links, nothing can give a file its name back and be sure to spare an upload of that moment.
        boolean unavoidable = !scenario.hardLinks && !to.contains("/.recsep");
        for (Node file : Arrays.asList(change.node, unavoidable ? null : change.replaced)) {
            if (inputs.containsKey(file)
                    && !givenUp.contains(file)
                    && !storage.files(INPUT).containsValue(file)) {
                cleaned(machine, file, change);
            }
        }
    }

    /** A file that turned out not to be the one that was sent gets another name if its own is taken by now. */
    private void putBack(Change change, History from, String name) {
        Node file = change.node;
        Content content =
                from.identify(upload != null && upload.file.equals(file) ? upload.content.bytes() : file.bytes);
        History history = histories.computeIfAbsent(name, History::new);
        history.drop(content);
        history.putBackBy = change;
        storage.files(INPUT).forEach((path, other) -> {
            String otherName = path.replaceFirst("^" + INPUT + "/", "");
            if (other.equals(file) && !otherName.equals(name)) {
                linked.addAll(List.of(name, otherName));
            }
        });
        inputs.put(file, history);
    }

    private void cleaned(Machine machine, Node file, Change change) {
        History history = inputs.get(file);
        Content content = history.identify(file.bytes);
        Run.require(content != null, "Kept: %s was removed while it was being written", history.name);
        history.cleaned.add(new History.Event(content, change));
        Run.require(
                world.broker.holdsWhole(machine.topic, history.name, content.text()),
                "Kept: %s of %s was removed, and Kafka does not hold it",
                content,
                history.name);
    }

    private void published(String name, Change change) {
        History history = histories.get(name);
        Content content = history == null ? null : history.identifyOutput(change.node.bytes);
        Run.require(
                content != null,
                "Exact: %s was published with bytes that no version had: %.200s",
                name,
                new String(change.node.bytes, UTF_8));
        // C1: only a synced file is listed in a checkpoint, and so published.
        Run.require(change.node.isSynced(), "Whole: %s was published before it was synced", name);
        run.trace("published %s as %s", content, name);
        History.Event event = new History.Event(content, change);
        boolean seenBefore = history.published.stream()
                .anyMatch(earlier -> earlier.change().node.equals(change.node));
        Run.require(
                !seenBefore || world.warned("", TAKES_OVER), "Once: a power cut has %s published twice, unsaid", name);
        history.published.add(event);
        requireOnce(history, event.partition());
        if (run.strikes(Fault.READER, 2)) {
            world.hold(change.node);
        }
        if (taken && run.oneIn(4)) {
            take(name);
        }
    }

    /**
     * C2, C3, C7: each version is published once and in order, within a partition. The exceptions are a guessed reset
     * and a file that looks new to the source, and each needs its warning.
     */
    private void requireOnce(History history, String partition) {
        List<History.Event> events = history.published.stream()
                .filter(event -> event.partition().equals(partition))
                .toList();
        // A file can pass for a new drop if another link changes its change time, or a power cut brings it back.
        boolean looksNew =
                linked.contains(history.name) || history.cleaned.stream().anyMatch(event -> event.change().undone);
        long warned = looksNew ? world.timesWarned(history.name, "so it is sent as a new version") : 0;
        long steps = history.stepsBack(events);
        // Each rebuild goes back once, and then goes through those repeats again.
        Run.require(
                steps <= warned || steps <= warned + (1 + warned) * world.timesWarned(partition, REBUILDS),
                "Once: %s was dropped as %s and published as %s",
                history.name,
                history.dropped,
                History.standing(events));
    }

    /** Two topics have no order between them, and no sink can know that one source has filled both. */
    private boolean isOutOfOrder(History history) {
        List<String> partitions = history.published.stream()
                .map(History.Event::partition)
                .distinct()
                .toList();
        return partitions.size() > 1
                && (!scenario.source.get("topic").equals(Scenario.TOPIC) || world.warnedOfAddedPartitions());
    }

    private void take(String name) {
        Node file = world.isUnmounted() ? null : storage.find(OUTPUT + "/" + name);
        if (file != null) {
            run.trace("another program takes %s", name);
            storage.changeDurably(file, OUTPUT + "/" + name, null);
            takenAway.add(file);
        }
    }

    @Override
    public void check() {
        for (History history : histories.values()) {
            for (History.Event event : history.published) {
                // C4: a former owner that wakes must not reach a published file through its open handle.
                Run.require(
                        event.change().undone
                                || (event.change().node.modified <= event.change().changedBefore
                                        && Arrays.equals(event.change().node.bytes, event.bytes())),
                        "Whole: %s was written to after it was published",
                        history.name);
            }
        }
        if (taken && run.oneIn(10)) {
            take(run.pick(names));
        }
    }

    @Override
    public void sinkWasReset(boolean byRest) {
        if (byRest) {
            histories.values().forEach(history -> history.published.clear());
        }
    }

    @Override
    public void writeOffLosses() {
        boolean lost = world.broker.keysHaveMoved;
        for (History history : List.copyOf(histories.values())) {
            boolean split = scenario.exactlyOnce && world.broker.keysHaveMoved;
            if ((split || world.broker.endangeredKeys.contains(history.name)) && missing(history) != null) {
                for (Content content = missing(history); content != null; content = missing(history)) {
                    run.trace("%s of %s is written off", content, history.name);
                    history.writtenOff.add(content);
                }
                lost = true;
            }
        }
        if (lost) {
            world.broker.appendToEach();
        }
    }

    @Override
    public void requireLossesReported() {
        for (History history : histories.values()) {
            Run.require(
                    history.writtenOff.isEmpty() || world.warnedOfLoss(history.name),
                    "Loud: %s of %s never arrived, and nothing was said",
                    history.writtenOff,
                    history.name);
        }
    }

    /** Records that errors.tolerance=all let go are lost until somebody drops the file again. */
    @Override
    public void finish() {
        finishUpload();
        for (History history : List.copyOf(histories.values())) {
            Node file = storage.find(INPUT + "/" + history.name);
            if (file != null && world.broker.refusedKeys.contains(history.name)) {
                if (scenario.cleansUp()) {
                    touch(history, file);
                } else {
                    write(history, new Content(++versions, "mended", UTF_8), file, false);
                }
            }
        }
        finishUpload();
    }

    @Override
    public int mostHandles(Machine machine) {
        return machine.isSource ? 8 : machine.limit(32) + 2;
    }

    @Override
    public String outstanding() {
        if (scenario.cleansUp() && !storage.files(INPUT).isEmpty()) {
            return storage.files(INPUT).keySet() + " stay in the input folder";
        }
        for (History history : histories.values()) {
            String outstanding = outstanding(history);
            if (outstanding != null) {
                return history.name + ": " + outstanding;
            }
        }
        return storage.files(scenario.finished).keySet().stream()
                .filter(name -> name.contains(".recsep"))
                .map(name -> name + " is left in the finished folder")
                .findFirst()
                .orElse(null);
    }

    /** A version that has to be published and has not been, or null. */
    private Content missing(History history) {
        List<Content> published = History.standing(history.published);
        Content latest = published.isEmpty() ? null : published.get(published.size() - 1);
        boolean awaited = history.awaited != null
                && (history.putBackBy == null || !history.putBackBy.undone)
                && History.count(history.writtenOff, history.awaited) == 0;
        boolean arrived = awaited
                && latest != null
                && (History.same(latest, history.awaited)
                        || (History.count(published, history.awaited) > 0
                                && (isOutOfOrder(history) || world.warned("", "has a new time but the bytes"))));
        if (awaited && !arrived) {
            return history.awaited;
        }
        List<Content> accounted = new ArrayList<>(history.writtenOff);
        history.published.forEach(event -> accounted.add(event.content()));
        List<Content> cleaned = History.standing(history.cleaned);
        return cleaned.stream()
                .filter(content -> History.count(accounted, content) < History.count(cleaned, content))
                .findFirst()
                .orElse(null);
    }

    private String outstanding(History history) {
        List<Content> cleaned = History.standing(history.cleaned);
        if (missing(history) != null) {
            return "%s is missing: %s were dropped, %s cleaned up and %s published"
                    .formatted(missing(history), history.dropped, cleaned, History.standing(history.published));
        }
        for (Content content : cleaned) {
            if (scenario.cleanup.equals("MOVE") && !holds(scenario.finished, content.bytes())) {
                return content + " is not in the finished folder";
            }
        }
        for (History.Event event : history.published) {
            boolean stays = scenario.backsUp && !event.change().undone && !takenAway.contains(event.change().node);
            if (stays && !holds(OUTPUT, event.bytes())) {
                return event.content() + " was replaced without a backup";
            }
        }
        return null;
    }

    private boolean holds(String folder, byte[] bytes) {
        return storage.files(folder).entrySet().stream()
                .anyMatch(file -> !file.getKey().contains(".recsep") && Arrays.equals(file.getValue().bytes, bytes));
    }
}
