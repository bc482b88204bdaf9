package io.recsep.smt;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * The setting {@code fields}, as a tree of names: which texts of a Struct or a Map to work on. A dot leads into a field,
 * or is a part of its name, as after Kafka's Flatten. A text is visited once, however many names lead to it.
 */
final class FieldSelector {
    static final FieldSelector NONE = new FieldSelector("");

    /** Selects the value itself, for a key or a value that is plain text. */
    static final FieldSelector WHOLE = new FieldSelector("");

    static final String NOT_SET =
            "the record has no plain text there; for a Struct or a Map, set fields to the names of those to work"
                    + " on, or to * for every string";

    static final String ON_TEXT =
            "fields is set, but the record has plain text there and no Struct or Map; take fields out,"
                    + " or use a converter that gives fields";

    /** Each dot doubles the tree, since it may separate two names or be a part of one. */
    private static final int MAX_DEPTH = 10;

    private static final FieldSelector EVERY_STRING = new FieldSelector("");

    static {
        WHOLE.isTarget = true;
        EVERY_STRING.takesAll = true;
    }

    /** Gets a String or a byte[], and returns the same object for no change. */
    interface TextVisitor {
        Object visit(Object text) throws IOException;
    }

    /** A name from the setting, and the fields at this level that it may start with. It is used to warn of a typo. */
    private record WantedName(String name, List<String> steps) {}

    private final String path;
    private final Map<String, FieldSelector> children = new LinkedHashMap<>();
    private final List<WantedName> wanted = new ArrayList<>();
    private boolean isTarget;
    private boolean takesAll;
    private @Nullable Schema lastSchema;
    private List<Field> named = List.of();

    private FieldSelector(String path) {
        this.path = path;
    }

    /** Throws {@link IllegalArgumentException} for a name that no field can have. */
    static FieldSelector parse(List<String> names) {
        if (names.isEmpty()) {
            return NONE;
        }
        FieldSelector root = new FieldSelector("");
        for (String name : names) {
            List<String> words = List.of(name.split("\\.", -1));
            int star = words.indexOf("*");
            if (name.isEmpty() || (star >= 0 && star < words.size() - 1) || words.size() > MAX_DEPTH) {
                throw new IllegalArgumentException("give names such as note, after.note, after.* or *, at most "
                        + MAX_DEPTH + " levels deep; a * can only come last");
            }
            root.add(name, words);
        }
        return root;
    }

    /** Refuses a Struct that a transform such as HoistField has made of a block, a part or a line not yet edited. */
    static void requireOneLine(RecordHeaders headers) {
        String other = switch (RecordKind.of(headers)) {
            case NO_TEXT, EMPTY_FILE, UNTAGGED -> null;
            case PART -> "is only a part of line " + headers.line;
            case WHOLE_FILE, FIRST_LINES, LATER_LINES ->
                headers.lines > 0 ? "is a block" : headers.hasDeferredEdit() ? "has an edit that waits" : null;
        };
        if (other != null) {
            throw new MalformedRecordException(
                    "fields needs a whole line as it will be written, and the record " + other
                            + "; put this before the transform that makes a structure of the line, and take fields out");
        }
    }

    /** Tells whether the setting needs a structure, which {@code *} does not. */
    boolean areNamed() {
        return !takesAll && !children.isEmpty();
    }

    /** Returns the value with each selected text replaced by the visitor's result. Only changed parts are copied. */
    Object visit(Object value, TextVisitor visitor, TransformWarnings warnings) throws IOException {
        return visit(value, false, visitor, warnings);
    }

    private void add(String name, List<String> words) {
        if (words.isEmpty() || words.get(0).equals("*")) {
            isTarget |= words.isEmpty();
            takesAll = true;
            return;
        }
        List<String> steps = new ArrayList<>();
        for (int taken = 1; taken <= words.size() && !words.get(taken - 1).equals("*"); taken++) {
            String step = String.join(".", words.subList(0, taken));
            steps.add(step);
            children.computeIfAbsent(step, key -> new FieldSelector(name))
                    .add(name, words.subList(taken, words.size()));
        }
        wanted.add(new WantedName(name, steps));
    }

    /** @param inside whether a level above takes all strings */
    private Object visit(Object value, boolean inside, TextVisitor visitor, TransformWarnings warnings)
            throws IOException {
        boolean all = inside || takesAll;
        if (value instanceof String && (all || isTarget)) { // first, since a test for an interface is slow
            return visitText(value, visitor);
        } else if (value instanceof Struct struct) {
            return visitStruct(struct, all, visitor, warnings);
        } else if (value instanceof Map<?, ?> map) {
            return visitMap(map, all, visitor, warnings);
        } else if (value instanceof List<?> list) {
            return visitList(list, all, visitor, warnings);
        } else if (value instanceof CharSequence ? all || isTarget : isTarget && ConnectRecords.isText(value)) {
            return visitText(value, visitor);
        } else if (isTarget || !wanted.isEmpty()) {
            warnings.once("fields names " + Printable.quoted(path) + ", which leads to no text: it ends at a "
                    + value.getClass().getSimpleName() + ", and nothing is done there");
        }
        return value;
    }

    private static Object visitText(Object value, TextVisitor visitor) throws IOException {
        Object text = value instanceof String ? value : ConnectRecords.plain(value);
        Object visited = visitor.visit(text);
        return visited.equals(text) ? value : visited;
    }

    private Object visitStruct(Struct struct, boolean all, TextVisitor visitor, TransformWarnings warnings)
            throws IOException {
        Struct copy = null;
        for (Field field : fieldsOf(struct.schema(), all, warnings)) {
            Object value = StructCopier.ownValue(struct, field);
            FieldSelector child = children.getOrDefault(field.name(), EVERY_STRING);
            Object visited = value == null ? null : child.visit(value, all, visitor, warnings);
            if (visited != value && !child.isTarget && isLogicalString(field.schema())) {
                warnings.once("the field " + Printable.quoted(field.name())
                        + " has a logical type, so it stays as it is unless fields names it");
            } else if (visited != value) {
                copy = (copy == null ? StructCopier.copy(struct) : copy).put(field, visited);
            }
        }
        return copy == null ? struct : copy;
    }

    /** Such as Debezium's timestamps and UUIDs, which an edit for free text would ruin. */
    private static boolean isLogicalString(Schema schema) {
        return switch (schema.type()) {
            case ARRAY, MAP -> isLogicalString(schema.valueSchema());
            default -> schema.type() == Schema.Type.STRING && schema.name() != null;
        };
    }

    /** The fields to visit. They are looked up again only when the schema changes. */
    private List<Field> fieldsOf(Schema schema, boolean all, TransformWarnings warnings) {
        if (!children.isEmpty() && schema != lastSchema) {
            checkNames(name -> schema.field(name) != null, warnings);
            named = children.keySet().stream()
                    .map(schema::field)
                    .filter(Objects::nonNull)
                    .toList();
            lastSchema = schema;
        }
        return all ? schema.fields() : named;
    }

    private Object visitMap(Map<?, ?> map, boolean all, TextVisitor visitor, TransformWarnings warnings)
            throws IOException {
        checkNames(map::containsKey, warnings);
        Map<Object, Object> copy = null;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            FieldSelector child = childFor(String.valueOf(entry.getKey()), all);
            Object value = entry.getValue();
            Object visited = child == null || value == null ? value : child.visit(value, all, visitor, warnings);
            if (visited != value) {
                copy = copy == null ? new LinkedHashMap<>(map) : copy;
                copy.put(entry.getKey(), visited);
            }
        }
        return copy == null ? map : copy;
    }

    private Object visitList(List<?> list, boolean all, TextVisitor visitor, TransformWarnings warnings)
            throws IOException {
        List<Object> copy = null;
        int index = 0;
        for (Object value : list) {
            Object visited = value == null ? null : visit(value, all, visitor, warnings);
            if (visited != value) {
                copy = copy == null ? new ArrayList<>(list) : copy;
                copy.set(index, visited);
            }
            index++;
        }
        return copy == null ? list : copy;
    }

    private @Nullable FieldSelector childFor(String name, boolean all) {
        FieldSelector child = children.get(name);
        return child == null && all ? EVERY_STRING : child;
    }

    private void checkNames(Predicate<String> exists, TransformWarnings warnings) {
        for (WantedName each : wanted) {
            boolean found = false;
            for (String step : each.steps) {
                found |= exists.test(step);
            }
            if (!found) {
                warnings.once("fields names " + Printable.quoted(each.name) + ", which the record does not have");
            }
        }
    }
}
