package io.recsep.cli.git;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.attributes.Attribute;
import org.eclipse.jgit.attributes.AttributesRule;
import org.eclipse.jgit.util.QuotedString;

/**
 * One file of git's attributes.
 *
 * @param prefix the folder that its patterns start from, as a path below the top that is empty or ends in a slash
 */
record AttributeFile(String prefix, List<AttributesRule> rules, Map<String, List<Attribute>> macros) {
    private static final String MACRO = "[attr]";

    /** Git skips a longer line. */
    private static final int MAX_LINE = 2047;

    private static final Pattern LINE = Pattern.compile("(?s)\\s*(\"(?:[^\"\\\\]|\\\\.)*+\"|[^\\s#]\\S*)\\s*(.*)");

    private static final Pattern ATTRIBUTES = Pattern.compile("([-!]?[\\w.][\\w.-]*(=\\S*)?( |$))*+");

    static final AttributeFile BUILT_IN =
            parse(List.of(MACRO + "binary -diff -merge -text"), "", true, UnaryOperator.identity(), line -> {});

    /**
     * JGit's own reader of such files knows neither quoted patterns nor {@code core.ignoreCase}.
     *
     * @param respell spells a pattern so that JGit matches it as git does
     * @param malformed takes the number of each line that git skips for a word that is no attribute
     */
    static AttributeFile parse(
            List<String> lines,
            String prefix,
            boolean allowsMacros,
            UnaryOperator<String> respell,
            IntConsumer malformed) {
        List<AttributesRule> rules = new ArrayList<>();
        Map<String, List<Attribute>> macros = new HashMap<>();
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            Matcher parts = LINE.matcher(line);
            if (line.length() > MAX_LINE || !parts.matches()) {
                continue;
            }
            String pattern = QuotedString.GIT_PATH.dequote(parts.group(1));
            String respelled = respell.apply(pattern);
            String attributes = parts.group(2).strip().replaceAll("\\s+", " ");
            if (!ATTRIBUTES.matcher(attributes).matches()) {
                malformed.accept(index + 1);
            } else if (pattern.startsWith(MACRO)) {
                if (allowsMacros) {
                    macros.put(pattern.substring(MACRO.length()), new AttributesRule("*", attributes).getAttributes());
                }
            } else if (!respelled.isEmpty() && !pattern.startsWith("!")) {
                rules.add(new AttributesRule(respelled, attributes));
            }
        }
        return new AttributeFile(prefix, rules, macros);
    }

    /** A file's attributes by name. The strongest file that mentions one decides, and in it the last mention. */
    static Map<String, Attribute> resolve(List<AttributeFile> strongestFirst, String path) {
        Map<String, Attribute> found = new HashMap<>();
        for (AttributeFile file : strongestFirst) {
            for (int index = file.rules.size() - 1; index >= 0; index--) {
                AttributesRule rule = file.rules.get(index);
                if (rule.isMatch(path.substring(file.prefix.length()), false)) {
                    addMissing(rule.getAttributes(), strongestFirst, found);
                }
            }
        }
        return found;
    }

    private static void addMissing(
            List<Attribute> attributes, List<AttributeFile> files, Map<String, Attribute> found) {
        for (int index = attributes.size() - 1; index >= 0; index--) {
            Attribute attribute = attributes.get(index);
            if (found.putIfAbsent(attribute.getKey(), attribute) == null
                    && attribute.getState() == Attribute.State.SET) {
                addMissing(macro(attribute.getKey(), files), files, found);
            }
        }
    }

    private static List<Attribute> macro(String name, List<AttributeFile> files) {
        for (AttributeFile file : files) {
            List<Attribute> attributes = file.macros.get(name);
            if (attributes != null) {
                return attributes;
            }
        }
        return List.of();
    }
}
