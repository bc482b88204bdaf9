package io.recsep.cli.files;

import io.recsep.Edit;
import io.recsep.Separator;
import io.recsep.TextFile;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.ec4j.core.Cache;
import org.ec4j.core.EditorConfigLoader;
import org.ec4j.core.PropertyTypeRegistry;
import org.ec4j.core.Resource;
import org.ec4j.core.ResourcePropertiesService;
import org.ec4j.core.model.EditorConfig;
import org.ec4j.core.model.Property;
import org.ec4j.core.model.Version;
import org.ec4j.core.parser.EditorConfigModelHandler;
import org.ec4j.core.parser.ErrorHandler;
import org.ec4j.core.parser.ParseException;

/** Builds the edit that the {@code .editorconfig} files in a file's parent folders ask for. Thread-safe. */
final class EditorConfigs {
    private static final Map<String, Edit> END_OF_LINE = Map.of(
            "lf", Edit.convert(Separator.LF), "crlf", Edit.convert(Separator.CRLF), "cr", Edit.convert(Separator.CR));
    private static final Map<String, Edit> FINAL_NEWLINE =
            Map.of("true", Edit.addFinalEnding(), "false", Edit.removeFinalEnding());

    private final ResourcePropertiesService service = ResourcePropertiesService.builder()
            .cache(Cache.Caches.permanent())
            .loader(new AnyCharsetLoader())
            .build();
    private boolean foundSetting;

    synchronized Edit editFor(Path file) throws IOException {
        Map<String, Property> properties = service.queryProperties(
                        Resource.Resources.ofPath(file.toAbsolutePath().normalize(), StandardCharsets.UTF_8))
                .getProperties();
        return choose(properties, "end_of_line", END_OF_LINE, "lf, crlf or cr")
                .andThen(choose(properties, "insert_final_newline", FINAL_NEWLINE, "true or false"));
    }

    /** True once an ending setting has applied to some file, or an {@code .editorconfig} could not be read. */
    synchronized boolean foundSetting() {
        return foundSetting;
    }

    private Edit choose(Map<String, Property> properties, String name, Map<String, Edit> choices, String expected)
            throws IOException {
        Property property = properties.get(name);
        String value = property == null ? "" : property.getSourceValue().strip().toLowerCase(Locale.ROOT);
        if (value.isEmpty() || value.equals("unset")) {
            return Edit.none();
        }
        foundSetting = true;
        Edit edit = choices.get(value);
        if (edit == null) {
            throw new IOException(
                    ".editorconfig sets " + name + " to " + Printable.quoted(value) + ", which is not " + expected);
        }
        return edit;
    }

    /** Reads an {@code .editorconfig} with recsep, since it may itself have any ending, charset or BOM. */
    private final class AnyCharsetLoader extends EditorConfigLoader {
        AnyCharsetLoader() {
            super(
                    new EditorConfigModelHandler(PropertyTypeRegistry.default_(), Version.CURRENT),
                    ErrorHandler.THROW_SYNTAX_ERRORS_IGNORE_OTHERS);
        }

        @Override
        public EditorConfig load(Resource file) throws IOException {
            Path path = Path.of(file.getPath().toString());
            try {
                String text = String.join("\n", TextFile.of(path).readLines()) + "\n";
                return super.load(Resource.Resources.ofString(".editorconfig", text));
            } catch (IOException | ParseException e) {
                Throwable cause = e.getCause() instanceof ParseException syntax ? syntax : e;
                foundSetting = true;
                String reason = Printable.cause(cause).replace("string:.editorconfig:", "line ");
                throw new IOException("cannot use " + path + ": " + reason, e);
            }
        }
    }
}
