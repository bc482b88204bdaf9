package io.recsep.cli.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.recsep.Separator;
import io.recsep.internal.charset.CharsetNames;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.eclipse.jgit.attributes.Attribute;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a file's endings when git adds it afresh, as with {@code --renormalize}, and checks it out again.
 *
 * @param ending what a checkout writes, if the file is text
 * @param charset the file's {@code working-tree-encoding}, or null
 */
public record EndingRule(
        TextMode mode, Separator ending, @Nullable Charset charset) {
    static final EndingRule NOT_TEXT = new EndingRule(TextMode.NEVER, Separator.NONE, null);

    /** When git takes the file for text. */
    public enum TextMode {
        /** Neither an attribute nor {@code core.autocrlf} says. */
        NOT_SET,
        NEVER,
        BY_CONTENT,
        ALWAYS
    }

    /** What git would do with one file. */
    public enum Verdict {
        /** Git would not convert it, whatever its endings. */
        LEAVE,
        CONFORMS,
        CONVERT
    }

    static EndingRule of(Map<String, Attribute> attributes, GitConfig config) throws IOException {
        String text = value(attributes, "text");
        if (!text.matches("set|unset|=auto|=input")) {
            text = value(attributes, "crlf");
        }
        if (text.equals("unset")) {
            return NOT_TEXT;
        }
        String eol = value(attributes, "eol");
        boolean autoInput = config.word("core", "autocrlf").equals("input");
        boolean autoCrlf = config.isTrue("core", "autocrlf");
        TextMode mode;
        if (text.equals("=auto")) {
            mode = TextMode.BY_CONTENT;
        } else if (text.matches("set|=input") || eol.matches("=lf|=crlf")) {
            mode = TextMode.ALWAYS;
        } else {
            mode = autoInput || autoCrlf ? TextMode.BY_CONTENT : TextMode.NOT_SET;
        }
        String ending;
        if (eol.matches("=lf|=crlf")) {
            ending = eol.substring(1);
        } else if (text.equals("=input") || autoInput) {
            ending = "lf";
        } else {
            ending = autoCrlf ? "crlf" : config.word("core", "eol");
        }
        return new EndingRule(
                mode, Separator.parse(ending.matches("lf|crlf") ? ending : "platform"), charset(attributes));
    }

    /**
     * The rule under which a conversion to {@link #ending} gives git's result. A lone CR is data. Of CR CR LF, adding
     * makes CR LF, to which a checkout adds no second CR.
     */
    public String separators() {
        return ending.equals(Separator.CRLF) ? "lf,crlf,crcrlf" : "lf,crlf";
    }

    /** Reads the file as git does, which without a {@link #charset} is byte by byte. */
    public Verdict judge(Path file) throws IOException {
        if (mode == TextMode.NOT_SET || mode == TextMode.NEVER) {
            return Verdict.LEAVE;
        }
        CharacterCounts counts = new CharacterCounts();
        try (Reader in = new InputStreamReader(Files.newInputStream(file), charset == null ? ISO_8859_1 : charset)) {
            counts.read(in, mode == TextMode.BY_CONTENT);
        }
        if (mode == TextMode.BY_CONTENT && counts.looksBinary()) {
            return Verdict.LEAVE;
        }
        return counts.hasOtherThan(ending) ? Verdict.CONVERT : Verdict.CONFORMS;
    }

    private static @Nullable Charset charset(Map<String, Attribute> attributes) throws IOException {
        String value = value(attributes, "working-tree-encoding");
        try {
            return value.matches("(?i)=(?!utf-?8$).+") ? CharsetNames.parse(value.substring(1)) : null;
        } catch (IllegalArgumentException e) {
            throw new IOException("its working-tree-encoding cannot be used: " + e.getMessage(), e);
        }
    }

    /** Returns {@code set}, {@code unset}, the value after an equals sign, or nothing if it is unspecified. */
    private static String value(Map<String, Attribute> attributes, String name) {
        Attribute attribute = attributes.get(name);
        return switch (attribute == null ? Attribute.State.UNSPECIFIED : attribute.getState()) {
            case SET -> "set";
            case UNSET -> "unset";
            case CUSTOM -> "=" + requireNonNull(attribute).getValue();
            case UNSPECIFIED -> "";
        };
    }
}
