package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the docs honest: their code is code that a test runs, and their links lead somewhere. */
class SnippetsTest {

  private static final Pattern JAVA = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);
  private static final Pattern JAVADOC =
      Pattern.compile("<pre>\\{@code\\R(.*?)\\* }</pre>", Pattern.DOTALL);
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!http|#)([^)#]+)");

  @Test
  void eachJavaBlockStandsInATestOrASample() throws IOException {
    String tests =
        Stream.concat(
                files("src/test/java", ".java").stream(),
                Stream.concat(
                    files("samples", ".java").stream(),
                    files("integrations", "Test.java").stream()))
            .map(SnippetsTest::read)
            .map(SnippetsTest::withoutSpace)
            .collect(Collectors.joining());
    List<String> blocks = new ArrayList<>();
    for (Path source :
        Stream.concat(files("src/main", ".java").stream(), files("integrations", ".java").stream())
            .toList()) {
      matches(JAVADOC, source).forEach(block -> blocks.add(block.replaceAll("(?m)^\\s*\\*", "")));
    }
    assertThat(blocks).as("examples in Javadoc").isNotEmpty();
    pages().forEach(page -> matches(JAVA, page).forEach(blocks::add));
    assertThat(blocks).filteredOn(block -> !tests.contains(withoutSpace(block))).isEmpty();
  }

  @Test
  void eachLocalLinkLeadsToAFile() throws IOException {
    assertThat(
            pages().stream().flatMap(page -> matches(LOCAL_LINK, page).map(page::resolveSibling)))
        .isNotEmpty()
        .allSatisfy(target -> assertThat(target).exists());
  }

  private static List<Path> pages() throws IOException {
    return Stream.concat(Stream.of(Path.of("README.md")), files("docs", ".md").stream()).toList();
  }

  private static Stream<String> matches(Pattern pattern, Path page) {
    return pattern.matcher(read(page)).results().map(match -> match.group(1));
  }

  private static List<Path> files(String folder, String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      return files.filter(file -> file.toString().endsWith(suffix)).toList();
    }
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String withoutSpace(String code) {
    return code.replaceAll("\\s", "");
  }
}
