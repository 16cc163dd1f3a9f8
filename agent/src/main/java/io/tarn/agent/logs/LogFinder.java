package io.tarn.agent.logs;

import static java.util.Objects.requireNonNull;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.settings.LogSettings;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the files of one glob, and their rotated generations. */
final class LogFinder {
    private static final int MAX_ENTRIES = 50_000;
    private static final int MAX_DEPTH = 16;
    private static final String ANY_FOLDERS = "**";

    /** {@code app.log.1}, {@code app.log-20260131}, {@code app.log.old}; {@code app-2026-01-31.log}, {@code app.1.log}. */
    private static final Pattern ROTATED = Pattern.compile(
            "(.+?)(?:[._-](?:\\d[\\d._T:-]*|old|bak)|(?:[._-]\\d{4}-?\\d\\d-?\\d\\d[\\d._T:-]*|\\.\\d+)(\\.[A-Za-z]+))");

    private static final List<String> UNREADABLE = List.of(".xz", ".bz2", ".zst", ".lz4", ".zip", ".journal");

    private final LogSettings input;
    private final Notices notices;
    private final List<String> names = new ArrayList<>();
    private final List<PathMatcher> matchers = new ArrayList<>();
    private Map<Path, Path> origins = Map.of();
    private int entries;

    LogFinder(LogSettings input, Notices notices) {
        this.input = input;
        this.notices = notices;
        input.glob().forEach(name -> names.add(name.toString()));
        if (names.isEmpty() || names.get(names.size() - 1).equals(ANY_FOLDERS)) {
            names.add("*");
        }
        names.forEach(name -> matchers.add(input.glob().getFileSystem().getPathMatcher("glob:" + name)));
    }

    /** A file that the glob names is a rotated one only if its origin is there too, or has been read before. */
    List<LogFile> find(Set<String> knownOrigins) {
        List<LogFile> found = new ArrayList<>();
        Map<Path, Path> newOrigins = new HashMap<>();
        entries = 0;
        Set<Path> folders = new LinkedHashSet<>();
        expand(requireNonNull(input.glob().getRoot()), 0, folders);
        PathMatcher matcher = matchers.get(matchers.size() - 1);
        for (Path folder : folders) {
            Set<Path> listed = list(folder);
            for (Path name : listed) {
                Path origin = origins.containsKey(name) ? origins.get(name) : originOf(name);
                newOrigins.put(name, origin);
                boolean isNamed = matcher.matches(name);
                boolean isRotated = !origin.equals(name)
                        && matcher.matches(origin)
                        && (!isNamed
                                || listed.contains(origin)
                                || knownOrigins.contains(folder.resolve(origin).toString()));
                if ((isNamed || isRotated) && UNREADABLE.stream().noneMatch(name.toString()::endsWith)) {
                    add(folder.resolve(name), folder.resolve(isRotated ? origin : name), isNamed, found);
                }
            }
        }
        origins = newOrigins;
        return found;
    }

    private void add(Path path, Path origin, boolean isNamed, List<LogFile> found) {
        try {
            LogFile.Version.of(path)
                    .ifPresent(version -> found.add(new LogFile(input, path, origin, isNamed, version)));
        } catch (IOException e) {
            notices.problem(path.toString(), e);
        }
    }

    /** The name itself, if it is not like that of a rotated file. */
    static Path originOf(Path file) {
        String name = file.toString();
        String unpacked = name.endsWith(Content.GZIP) ? name.substring(0, name.length() - Content.GZIP.length()) : name;
        Matcher rotated = ROTATED.matcher(unpacked);
        try {
            return Path.of(
                    rotated.matches() ? rotated.group(1) + Objects.requireNonNullElse(rotated.group(2), "") : unpacked);
        } catch (InvalidPathException e) {
            return file;
        }
    }

    private void expand(Path folder, int index, Set<Path> folders) {
        String name = names.get(index);
        if (index == names.size() - 1) {
            folders.add(folder);
        } else if (name.equals(ANY_FOLDERS)) {
            expand(folder, index + 1, folders);
            for (Path child : folder.getNameCount() < names.size() + MAX_DEPTH ? list(folder) : Set.<Path>of()) {
                if (Files.isDirectory(folder.resolve(child), LinkOption.NOFOLLOW_LINKS)) {
                    expand(folder.resolve(child), index, folders);
                }
            }
        } else if (name.chars().noneMatch(character -> "*?[{\\".indexOf(character) >= 0)
                || Files.isDirectory(folder.resolve(name))) {
            expand(folder.resolve(name), index + 1, folders);
        } else {
            for (Path child : list(folder)) {
                if (matchers.get(index).matches(child) && Files.isDirectory(folder.resolve(child))) {
                    expand(folder.resolve(child), index + 1, folders);
                }
            }
        }
    }

    private Set<Path> list(Path folder) {
        Set<Path> listed = new TreeSet<>();
        try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
            for (Path child : children) {
                if (++entries > MAX_ENTRIES) {
                    notices.problem(
                            input.glob().toString(),
                            "its folders hold more than " + MAX_ENTRIES + " files; the rest are not seen");
                    break;
                }
                listed.add(requireNonNull(child.getFileName()));
            }
        } catch (NoSuchFileException | NotDirectoryException e) {
            // It may appear later.
        } catch (IOException e) {
            notices.problem(input.glob().toString(), e);
        } catch (DirectoryIteratorException e) {
            notices.problem(input.glob().toString(), requireNonNull(e.getCause()));
        }
        return listed;
    }
}
