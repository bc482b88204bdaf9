package io.recsep.cli.preview;

import io.recsep.cli.console.CommandException;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.function.Consumer;

/** Carries out one preview: checks the settings, finds the files of each PATH, and shows them one after another. */
record Preview(PreviewSettings settings, PreviewChain chain, InputStream standardInput, PreviewOutput output) {
    private static final String STANDARD_INPUT_KEY = "stdin";

    /** Returns the exit status. With no paths, it reads {@code input.path}. */
    @SuppressWarnings("try") // the log is forwarded for as long as it is open
    static int run(GivenSettings given, List<Path> paths, InputStream standardInput, PreviewOutput output) {
        Consumer<String> warnings = warning -> output.message("warning: " + warning);
        SettingsCheck check = new SettingsCheck(given);
        check.requireSource();
        try (LogForwarder log = LogForwarder.start(warnings);
                PreviewChain chain = new PreviewChain(given)) {
            check.checkKeys(chain.keys(), warnings);
            PreviewSettings settings = new PreviewSettings(given, !paths.isEmpty(), warnings);
            Preview preview = new Preview(settings, chain, standardInput, output);
            for (Path path : paths.isEmpty() ? List.of(inputFolder(given, settings)) : paths) {
                if (!output.isFull()) {
                    preview.show(path);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw CommandException.failure("interrupted");
        }
        return output.status();
    }

    private static Path inputFolder(GivenSettings given, PreviewSettings settings) {
        Path folder = settings.inputPath()
                .orElseThrow(() -> CommandException.usage(
                        "name a file or a folder, or give settings with input.path (see recsep preview --help)"));
        if (!Files.isDirectory(folder)) {
            String problem = Files.exists(folder) ? " is not a folder" : " does not exist here";
            throw given.invalid("input.path", Printable.quoted(folder) + problem + "; a PATH takes its place");
        }
        return folder;
    }

    private void show(Path path) throws InterruptedException {
        try {
            if (path.equals(PreviewCommand.STANDARD_INPUT)) {
                showStandardInput();
                return;
            }
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
            if (attributes.isDirectory()) {
                for (List<PreviewFile> files : new FolderListing(path, settings, output).scan()) {
                    show(files);
                }
            } else if (attributes.isRegularFile()) {
                showNamedFile(path);
            } else {
                output.failure(path.toString(), "it is a pipe, socket or device; - reads standard input");
            }
        } catch (NoSuchFileException e) {
            output.failure(path.toString(), "no such file or folder");
        } catch (IOException e) {
            output.failure(path.toString(), "cannot be read: " + Printable.cause(e));
        }
    }

    private void showNamedFile(Path path) throws InterruptedException {
        String name = FileNames.name(path);
        if (name.startsWith(WorkFolder.DEFAULT_NAME)) {
            output.failure(path.toString(), "the source keeps names that start with .recsep for itself; use - < FILE");
            return;
        } else if (settings.leavesOut(path)) {
            output.warning(path.toString(), "it is shown, but the source's settings would leave it out");
        }
        show(List.of(new PreviewFile(name, path.getFileName(), path, path.toString())));
    }

    /** The source reads a file twice, so the input goes to a temporary file that only this user can open. */
    private void showStandardInput() throws IOException, InterruptedException {
        Path copy = Files.createTempFile("recsep-preview-", "");
        copy.toFile().deleteOnExit(); // for Ctrl-C
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                standardInput.transferTo(out);
            }
            show(List.of(new PreviewFile(STANDARD_INPUT_KEY, Path.of(STANDARD_INPUT_KEY), copy, "standard input")));
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    private void show(List<PreviewFile> files) throws InterruptedException {
        if (!output.isFull()) {
            new FilePreview(files, settings, chain, output).show();
            output.flush();
        }
    }
}
