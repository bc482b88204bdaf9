package io.recsep.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import io.recsep.connect.source.internal.SourceSettings;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. This is in the one module that has all the others on its class path. */
class LayersTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.recsep");

    private static final DescribedPredicate<JavaClass> VALUE_TYPES =
            named("io.recsep.(Separator|SeparatorParser|Warning)");

    private static final DescribedPredicate<JavaClass> CORE = resideInAnyPackage("io.recsep", "io.recsep.internal..");

    /** The packages of core that only the library's own file operations use. No task runs them. */
    private static final DescribedPredicate<JavaClass> LIBRARY_ONLY = resideInAnyPackage(
                    "io.recsep", "io.recsep.internal.rewrite")
            .or(named("io.recsep.internal.content.(File|Stream|Inspected)Input"))
            .and(not(VALUE_TYPES));

    private static final DescribedPredicate<JavaAccess<?>> FILE_SYSTEM = members(
            "java.nio.file.(Files|FileStore|WatchService|spi.FileSystemProvider)#.*",
            "java.nio.file.Path#(toRealPath|toFile|register)",
            "java.nio.channels.(Asynchronous)?FileChannel#open",
            "java.io.(RandomAccessFile|File(Input|Output)Stream|FileReader|FileWriter)#.*",
            "java.io.File#(?!separator).*",
            "io.recsep.internal.io.Disk#LOCAL");

    private static final DescribedPredicate<JavaAccess<?>> CLOCK_OR_CHANCE = members(
            "java.lang.System#(nanoTime|currentTimeMillis)",
            "java.time.\\w+#(now|system.*)",
            "java.lang.Thread#sleep",
            "java.lang.Math#random",
            "java.util.UUID#randomUUID",
            "java.(util|util.concurrent|security).\\w*Random#.*");

    @Test
    void packagesHaveNoCycle() {
        // The pattern leaves out io.recsep itself, which holds both the library's entry points and its value types.
        slices().matching("io.recsep.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void internalPackagesUseOnlyTheValueTypesOfTheApi() {
        noClasses()
                .that()
                .resideInAnyPackage("io.recsep.internal..", "io.recsep.connect..", "io.recsep.smt..")
                .should()
                .dependOnClassesThat(resideInAPackage("io.recsep").and(not(VALUE_TYPES)))
                .check(PRODUCT);
    }

    @Test
    void coreAndTheFileCommandsNeedNoKafka() {
        noClasses()
                .that(CORE.or(resideInAnyPackage("io.recsep.cli.files", "io.recsep.cli.console")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..", "io.recsep.connect..", "io.recsep.smt..")
                .check(PRODUCT);
    }

    @Test
    void theConnectorsTakeNothingFromTheTransformsButWhatIsCommon() {
        noClasses()
                .that(resideInAPackage("io.recsep.connect..").and(not(resideInAPackage("..common.chain"))))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.recsep.smt..")
                .check(PRODUCT);
    }

    @Test
    void theSourceAndTheSinkShareOnlyTheNameOfTheWorkFolder() {
        slices().matching("io.recsep.connect.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(
                        DescribedPredicate.alwaysTrue(),
                        resideInAPackage("..common..").or(belongToAnyOf(WorkFolder.class)))
                .check(PRODUCT);
    }

    /** Validation and {@code recsep status} look at folders, but are no part of a task. */
    @Test
    void aTaskReachesFilesOnlyThroughDisk() {
        DescribedPredicate<JavaClass> exempt = belongToAnyOf(
                        TaskEnvironment.class,
                        ConfigParser.class,
                        SourceSettings.class,
                        SinkSettings.class,
                        WorkFolderStatus.class)
                .or(named("io.recsep.internal.io.(Local)?Disk"))
                .or(LIBRARY_ONLY)
                .or(resideInAPackage("io.recsep.cli.."));

        noClasses().that(not(exempt)).should().accessTargetWhere(FILE_SYSTEM).check(PRODUCT);
        noClasses()
                .that(not(
                        LIBRARY_ONLY.or(belongToAnyOf(TaskEnvironment.class)).or(resideInAPackage("io.recsep.cli.."))))
                .should()
                .dependOnClassesThat(LIBRARY_ONLY)
                .check(PRODUCT);
    }

    @Test
    void aTaskReachesTheClockAndChanceOnlyThroughItsEnvironment() {
        noClasses()
                .that(resideInAPackage("io.recsep.connect..").and(not(belongToAnyOf(TaskEnvironment.class))))
                .should()
                .accessTargetWhere(CLOCK_OR_CHANCE)
                .check(PRODUCT);
    }

    /** The classes whose names match, and those nested in them. */
    private static DescribedPredicate<JavaClass> named(String regex) {
        return describe(regex, type -> type.getBaseComponentType().getName().matches(regex + "(\\$.*)?"));
    }

    /** Calls, method references and field accesses whose {@code Class#member} matches one of the regexes. */
    private static DescribedPredicate<JavaAccess<?>> members(String... regexes) {
        Pattern any = Pattern.compile(String.join("|", regexes));
        return describe(
                any.pattern(),
                access -> any.matcher(access.getTargetOwner().getName() + "#" + access.getName())
                        .matches());
    }
}
