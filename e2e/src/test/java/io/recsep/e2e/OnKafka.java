package io.recsep.e2e;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Hands tests the shared {@link Site} and a {@link Pipeline} of their own, and clears that away afterwards. */
final class OnKafka implements ParameterResolver, AfterEachCallback {
    private static final Namespace NAMESPACE = Namespace.create(OnKafka.class);
    private static final AtomicInteger PIPELINES = new AtomicInteger();

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        return type == Site.class || type == Pipeline.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Site site = context.getRoot().getStore(NAMESPACE).getOrComputeIfAbsent(Site.class, key -> start(), Site.class);
        if (parameter.getParameter().getType() == Site.class) {
            return site;
        }
        Pipeline pipeline =
                new Pipeline(site, context.getRequiredTestMethod().getName() + "-" + PIPELINES.incrementAndGet());
        context.getStore(NAMESPACE).put(Pipeline.class, pipeline);
        return pipeline;
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        Pipeline pipeline = context.getStore(NAMESPACE).get(Pipeline.class, Pipeline.class);
        if (pipeline != null) {
            pipeline.removeConnectors();
            if (context.getExecutionException().isEmpty()) {
                Folders.delete(pipeline.home);
            }
        }
    }

    private static Site start() {
        try {
            return new Site();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
