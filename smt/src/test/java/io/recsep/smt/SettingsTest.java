package io.recsep.smt;

import static io.recsep.smt.Pipeline.configured;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the transforms and predicates are found, and how their settings are validated. */
class SettingsTest {
    @Test
    void theServiceLoaderFindsEveryPlugin() {
        assertThat(plugins())
                .containsOnlyKeys(
                        "SetEnding",
                        "SetEnding$Key",
                        "SetEnding$Value",
                        "RestoreEnding",
                        "DetectEnding",
                        "Splice",
                        "ReplaceText",
                        "ReplaceText$Key",
                        "ReplaceText$Value",
                        "DropLines",
                        "HasEnding",
                        "LineMatches");
    }

    @ParameterizedTest
    @CsvSource({
        "SetEnding, recsep, clrf, is not a separator's name",
        "RestoreEnding, recsep, auto, is not a separator's name",
        "DetectEnding, recsep, dominant, needs a whole file",
        "DetectEnding, recsep, edi, needs a whole file",
        "HasEnding, recsep, runs, not a rule",
        "Splice, line, -1, cannot be negative",
        "Splice, find, (, is not a regex",
        "ReplaceText, with, C:\\dir, unknown escape",
        "DropLines, lines, 7-3, ends before it starts",
        "DropLines, lines, x, give a line such as 3",
        "DropLines, on.wait, never, must be one of",
        "SetEnding, fields, *.note, can only come last",
        "RestoreEnding, on.untagged, drop, must be one of",
    })
    void validationPinsAProblemToItsSetting(String plugin, String name, String value, String message) {
        assertThat(plugins()
                        .get(plugin)
                        .validateAll(Map.of(name, value))
                        .get(name)
                        .errorMessages())
                .singleElement()
                .asString()
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, 4", "0x0d0a, 4", "crlf, 0", "|, 0"})
    void aSlipAsSeparatorIsTakenWithOneWarning(String separator, int warnings) {
        List<String> logged = Logged.fromNow();
        Map<String, String> given = Map.of("recsep", separator);

        new SetEnding<SourceRecord>().configure(given);
        new RestoreEnding<SourceRecord>().configure(given);
        new DetectEnding<SourceRecord>().configure(given);
        new HasEnding<SourceRecord>().configure(given);

        assertThat(logged).hasSize(warnings).allMatch(message -> message.contains("takes recsep literally"));
    }

    /** Kafka's ConfigDef lets null through, and as an empty regex it would match everywhere. */
    @ParameterizedTest
    @CsvSource({"find", "with"})
    void aRequiredSettingThatIsNullIsMissing(String name) {
        Map<String, String> given = new LinkedHashMap<>(Map.of("find", "a", "with", "b"));
        given.put(name, null);

        assertThatThrownBy(() -> new ReplaceText<SourceRecord>().configure(given))
                .isInstanceOf(ConfigException.class)
                .hasMessage("The setting " + name + " is missing");
    }

    @ParameterizedTest
    @CsvSource({"' +$', 'a  ', a", "'\\ ', a b, ab", "' {2}', a  b, ab"})
    void validationAcceptsARegexThatIsRightOnlyWithItsSpaces(String regex, String text, String left) {
        assertThat(plugins()
                        .get("ReplaceText")
                        .validateAll(Map.of("find", regex, "with", ""))
                        .get("find")
                        .errorMessages())
                .isEmpty();
        assertThat(configured(new ReplaceText<SourceRecord>(), "find", regex, "with", "")
                        .apply(Pipeline.untagged(text))
                        .value())
                .isEqualTo(left);
    }

    @Test
    void settingsThatDoNotGoTogetherAreRefused() {
        assertThatThrownBy(() -> configured(new Splice<SourceRecord>(), "insert", "x"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("set line or find");
        assertThatThrownBy(() -> configured(new DropLines<SourceRecord>(), "from", "x"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("from with until");
        assertThatThrownBy(() -> configured(new ReplaceText<SourceRecord>(), "find", "a", "with", "$1"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("names group 1");
        assertThatThrownBy(() -> configured(new SetEnding<SourceRecord>(), "recsep", ""))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("is empty");
    }

    private static Map<String, ConfigDef> plugins() {
        Map<String, ConfigDef> plugins = new LinkedHashMap<>();
        for (Transformation<?> transform : ServiceLoader.load(Transformation.class)) {
            assertThat(transform).isInstanceOf(Versioned.class);
            plugins.put(transform.getClass().getName().replace("io.recsep.smt.", ""), transform.config());
        }
        for (Predicate<?> predicate : ServiceLoader.load(Predicate.class)) {
            assertThat(predicate).isInstanceOf(Versioned.class);
            plugins.put(predicate.getClass().getSimpleName(), predicate.config());
        }
        return plugins;
    }
}
