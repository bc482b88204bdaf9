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
    static final class ListedAction {
        final PublishAction action;
        long dueMillis = Long.MIN_VALUE;
        int failures;

        /** The latest failure, and how often in a row it has come. */
        String failure = "";

        int repeats;

        /** The old file that an earlier try has backed up. */
        @Nullable
        Stat backedUp;

        private ListedAction(PublishAction action) {
            this.action = action;
        }
    }

    private final List<Item> items = new ArrayList<>();
    private List<ListedAction> listed = new ArrayList<>();
    private Set<String> blockedTargets = Set.of();

    public void publish(StagedFile file, String key, String target) {
        add(new Item(PublishAction.ActionType.PUBLISH, file, key, target, 0, ""));
    }

    public void append(StagedFile file, String key, String target, long position) {
        add(new Item(PublishAction.ActionType.APPEND, file, key, target, position, ""));
    }

    public void reject(StagedFile file, String key, String reason) {
        add(new Item(PublishAction.ActionType.SET_ASIDE, file, key, "", 0, reason));
    }

    /** Takes over deliveries that a former owner did not get to. */
    public void restore(List<PublishAction> actions) {
        actions.forEach(action -> listed.add(new ListedAction(action)));
    }

    /** The number of files that wait for a checkpoint. */
    public int unlisted() {
        return items.size();
    }

    /** Returns every delivery that is yet to be made, for a checkpoint. The stage has been flushed. */
    public List<PublishAction> list() {
        restore(items.stream()
                .map(item -> new PublishAction(
                        item.kind, item.file.saved(), item.key, item.target, item.position, item.reason))
                .toList());
        items.clear();
        return listed.stream().map(entry -> entry.action).toList();
    }

    public List<ListedAction> listed() {
        return listed;
    }

    /** Forgets the listed deliveries but for these, which wait for another try. */
    void keepOnly(List<ListedAction> waiting) {
        listed = waiting;
        blockedTargets = waiting.stream().map(entry -> entry.action.target()).collect(Collectors.toSet());
    }

    /** Tells whether a delivery to this path waits for another try. */
    public boolean isBlocked(String target) {
        return blockedTargets.contains(target);
    }

    private void add(Item item) {
        item.file.markDirty();
        items.add(item);
    }
}
