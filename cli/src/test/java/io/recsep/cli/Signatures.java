package io.recsep.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Lists a package's public API: one line for each type, supertype and member. */
final class Signatures {
    private static final int PROMISED = Modifier.PROTECTED | Modifier.STATIC | Modifier.ABSTRACT;

    private Signatures() {}

    /** The signatures in the package that this class is in, sorted. */
    static Set<String> ofPackage(Class<?> member) throws IOException, URISyntaxException, ClassNotFoundException {
        Set<String> lines = new TreeSet<>();
        for (String file : classFiles(member)) {
            String name = member.getPackageName() + "." + file.substring(0, file.lastIndexOf('.'));
            Class<?> type = Class.forName(name, false, member.getClassLoader());
            if (isVisible(type)) {
                lines.addAll(of(type));
            }
        }
        return lines;
    }

    private static List<String> classFiles(Class<?> member) throws IOException, URISyntaxException {
        Path origin = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        String folder = member.getPackageName().replace('.', '/');
        try (FileSystem jar = Files.isDirectory(origin) ? null : FileSystems.newFileSystem(origin);
                Stream<Path> files = Files.list(jar == null ? origin.resolve(folder) : jar.getPath(folder))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".class"))
                    .toList();
        }
    }

    private static List<String> of(Class<?> type) {
        List<String> parts = new ArrayList<>();
        parts.add(("is " + kind(type) + " " + variables(type.getTypeParameters())).strip());
        // What a hidden superclass declares shows as the class's own.
        for (Class<?> level = type; level.equals(type) || !isVisible(level); level = level.getSuperclass()) {
            Stream.of(level.getGenericInterfaces()).forEach(each -> parts.add("implements " + each.getTypeName()));
            Stream.of(level.getDeclaredFields()).filter(Signatures::isVisible).forEach(each -> parts.add(of(each)));
            Stream.of(level.getDeclaredMethods()).filter(Signatures::isVisible).forEach(each -> parts.add(of(each)));
            Class<?> parent = level.getSuperclass();
            if (parent == null || parent.equals(Object.class)) {
                break;
            } else if (isVisible(parent)) {
                parts.add("extends " + level.getGenericSuperclass().getTypeName());
            }
        }
        Stream.of(type.getDeclaredConstructors()).filter(Signatures::isVisible).forEach(each -> parts.add(of(each)));
        return parts.stream()
                .map(part -> type.getName() + " " + part.replaceAll("\\bjava\\.lang\\.(?=[A-Z])", ""))
                .toList();
    }

    private static String kind(Class<?> type) {
        if (type.isEnum() || type.isRecord()) {
            return type.isEnum() ? "enum" : "record";
        }
        String closed = type.isSealed() ? "sealed " : Modifier.isFinal(type.getModifiers()) ? "final " : "";
        return closed + (type.isInterface() ? "interface" : "class");
    }

    private static String of(Field field) {
        return field.getName() + ": " + modifiers(field)
                + field.getGenericType().getTypeName();
    }

    private static String of(Executable member) {
        String parameters = names(member.getGenericParameterTypes(), ", ");
        String call = "(" + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")";
        String thrown = names(member.getGenericExceptionTypes(), ", ");
        String head = member instanceof Method method
                ? method.getName() + call + ": " + modifiers(method) + variables(method.getTypeParameters())
                        + method.getGenericReturnType().getTypeName()
                : modifiers(member) + "new" + call;
        return head + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String modifiers(Member member) {
        return (Modifier.toString(member.getModifiers() & PROMISED) + " ").stripLeading();
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables)
                        .map(each -> each.getName() + " extends " + names(each.getBounds(), " & "))
                        .map(each -> each.replace(" extends java.lang.Object", ""))
                        .collect(joining(", ", "<", "> "));
    }

    private static String names(Type[] types, String between) {
        return Arrays.stream(types).map(Type::getTypeName).collect(joining(between));
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
