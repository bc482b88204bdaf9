package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint.Delivery;
import java.util.ArrayList;
import java.util.List;

/** The staged files that leave after the next checkpoint, in order. */
final class Outbox {
    private record Item(Delivery.Kind kind, StagedFile file, String key, String target, long position, String reason) {}

    private final List<Item> items = new ArrayList<>();

    void publish(StagedFile file, String key, String target) {
        add(new Item(Delivery.Kind.PUBLISH, file, key, target, 0, ""));
    }

    void append(StagedFile file, String key, String target, long position) {
        add(new Item(Delivery.Kind.APPEND, file, key, target, position, ""));
    }

    void setAside(StagedFile file, String key, String reason) {
        add(new Item(Delivery.Kind.SET_ASIDE, file, key, "", 0, reason));
    }

    int size() {
        return items.size();
    }

    /** Empties the outbox. The stage has been flushed. */
    List<Delivery> take() {
        List<Delivery> deliveries = items.stream()
                .map(item ->
                        new Delivery(item.kind, item.file.stored(), item.key, item.target, item.position, item.reason))
                .toList();
        items.clear();
        return deliveries;
    }

    private void add(Item item) {
        item.file.touch();
        items.add(item);
    }
}
