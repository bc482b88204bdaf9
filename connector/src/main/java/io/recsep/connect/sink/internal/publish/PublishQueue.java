package io.recsep.connect.sink.internal.publish;

import io.recsep.connect.sink.internal.stage.StagedFile;
import io.recsep.connect.sink.internal.state.Checkpoint.PublishAction;
import io.recsep.internal.io.Stat;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The staged files that are to leave, in order: after the next checkpoint, or later if their paths are not free. */
public final class PublishQueue {
    private record Item(
            PublishAction.ActionType kind, StagedFile file, String key, String target, long position, String reason) {}

    /** A delivery that a checkpoint lists, and how its tries have gone. */
    static final class Listed {
        final PublishAction delivery;
        long dueMillis = Long.MIN_VALUE;
        int failures;

        /** The latest failure, and how often in a row it has come. */
        String failure = "";

        int repeats;

        /** The old file that an earlier try has backed up. */
        @Nullable
        Stat backedUp;

        private Listed(PublishAction delivery) {
            this.delivery = delivery;
        }
    }

    private final List<Item> items = new ArrayList<>();
    private List<Listed> listed = new ArrayList<>();
    private Set<String> waitedFor = Set.of();

    public void publish(StagedFile file, String key, String target) {
        add(new Item(PublishAction.ActionType.PUBLISH, file, key, target, 0, ""));
    }

    public void append(StagedFile file, String key, String target, long position) {
        add(new Item(PublishAction.ActionType.APPEND, file, key, target, position, ""));
    }

    public void setAside(StagedFile file, String key, String reason) {
        add(new Item(PublishAction.ActionType.SET_ASIDE, file, key, "", 0, reason));
    }

    /** Takes over deliveries that a former owner did not get to. */
    public void restore(List<PublishAction> deliveries) {
        deliveries.forEach(delivery -> listed.add(new Listed(delivery)));
    }

    /** The number of files that wait for a checkpoint. */
    public int unlisted() {
        return items.size();
    }

    /** Returns every delivery that is yet to be made, for a checkpoint. The stage has been flushed. */
    public List<PublishAction> list() {
        restore(items.stream()
                .map(item -> new PublishAction(
                        item.kind, item.file.stored(), item.key, item.target, item.position, item.reason))
                .toList());
        items.clear();
        return listed.stream().map(entry -> entry.delivery).toList();
    }

    public List<Listed> listed() {
        return listed;
    }

    /** Forgets the listed deliveries but for these, which wait for another try. */
    void keepOnly(List<Listed> waiting) {
        listed = waiting;
        waitedFor = waiting.stream().map(entry -> entry.delivery.target()).collect(Collectors.toSet());
    }

    /** Tells whether a delivery to this path waits for another try. */
    public boolean isWaitedFor(String target) {
        return waitedFor.contains(target);
    }

    private void add(Item item) {
        item.file.touch();
        items.add(item);
    }
}
