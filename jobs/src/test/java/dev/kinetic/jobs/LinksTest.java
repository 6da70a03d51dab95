package dev.kinetic.jobs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows every link of the manual, and every mention of one of its pages in the sources. */
class LinksTest {
  private static final Path HOME = Path.of(System.getProperty("kinetic.home"));
  private static final Pattern FENCED = Pattern.compile("(?ms)^```.*?^```");
  private static final Pattern CODE = Pattern.compile("`[^`]*`");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)]*)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");
  private static final Pattern MENTION = Pattern.compile("\\bdocs/[\\w-]+\\.md(?:#[\\w-]+)?");
  private static final List<String> SOURCES =
      List.of("README.md", "conf", "data-schemas", "docs", "jobs", "pipeline", "submit");
  private static final Set<String> BUILT = Set.of("target", "build", "runs");

  @Test
  void everyLinkAndMentionLeadsToAFileAndItsHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (String source : SOURCES) {
      for (Path file : filesUnder(HOME.resolve(source))) {
        for (String target : brokenIn(file)) {
          broken.add(HOME.relativize(file) + ": " + target);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theReadmeListsEveryPageAndSomePageShowsEveryPicture() throws IOException {
    Path docs = HOME.resolve("docs");
    List<String> reached = new ArrayList<>(links(HOME.resolve("README.md")));
    List<String> wanted = new ArrayList<>();
    for (Path file : filesUnder(docs)) {
      wanted.add("docs/" + docs.relativize(file));
      if (isPage(file)) {
        links(file).stream()
            .filter(link -> link.startsWith("images/"))
            .forEach(link -> reached.add("docs/" + link));
      }
    }
    assertThat(reached).containsAll(wanted);
  }

  @Test
  void aMissingFileOrHeadingIsFound(@TempDir Path folder) throws IOException {
    String text =
        """
        ## The pair law, `exact`
        [a](#the-pair-law-exact) [b](page.md#the-pair-law-exact) [c](#comment) [d](gone.md) `[e](f)`
        ```sh
        # comment
        ```
        """;
    assertThat(brokenIn(Files.writeString(folder.resolve("page.md"), text)))
        .containsExactly("#comment", "gone.md");
  }

  private static List<String> brokenIn(Path file) throws IOException {
    // Some sources are not UTF-8, and any bytes can be read as Latin-1.
    List<String> targets =
        isPage(file)
            ? links(file)
            : MENTION
                .matcher(Files.readString(file, ISO_8859_1))
                .results()
                .map(mention -> mention.group())
                .toList();
    Path from = isPage(file) ? file : HOME.resolve("README.md");
    List<String> broken = new ArrayList<>();
    for (String target : targets) {
      String[] parts = target.split("#", 2);
      Path to = parts[0].isEmpty() ? from : from.resolveSibling(parts[0]);
      if (!Files.exists(to) || (parts.length == 2 && !anchors(to).contains(parts[1]))) {
        broken.add(target);
      }
    }
    return broken;
  }

  private static List<String> links(Path page) throws IOException {
    String text = CODE.matcher(prose(page)).replaceAll("");
    return LINK.matcher(text).results().map(link -> link.group(1)).toList();
  }

  /** As GitHub makes them: in lower case, without punctuation, and with dashes for spaces. */
  private static List<String> anchors(Path page) throws IOException {
    return HEADING
        .matcher(prose(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return FENCED.matcher(Files.readString(page)).replaceAll("");
  }

  private static boolean isPage(Path file) {
    return file.toString().endsWith(".md");
  }

  private static List<Path> filesUnder(Path path) throws IOException {
    String name = path.getFileName().toString();
    if (BUILT.contains(name) || name.startsWith(".") || name.startsWith("_")) {
      return List.of();
    }
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    List<Path> files = new ArrayList<>();
    try (Stream<Path> children = Files.list(path)) {
      for (Path child : children.toList()) {
        files.addAll(filesUnder(child));
      }
    }
    return files;
  }
}
