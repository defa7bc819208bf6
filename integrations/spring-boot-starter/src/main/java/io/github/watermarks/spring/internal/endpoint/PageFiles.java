package io.github.watermarks.spring.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.MimeType;
import org.springframework.util.function.SingletonSupplier;

/** The files of the page, from the jars. No name that is asked for ever becomes a path. */
final class PageFiles {
  static final String INDEX = "index.html";

  /**
   * The same page for {@code /ui} with no slash, from where its files are one folder down. No
   * request can name it.
   */
  static final String INDEX_ABOVE = "/";

  static final String OWN = "io/github/watermarks/spring/ui/";
  static final String UPLOT = "META-INF/resources/webjars/uplot/";

  /** The contents of one file. */
  record File(MimeType type, String text) {}

  private static final Map<String, String> TYPES =
      Map.of("html", "html", "css", "css", "js", "javascript");
  private static final List<String> PATTERNS =
      List.of("classpath*:" + OWN + "*.*", "classpath*:" + UPLOT + "*/dist/uPlot*.min.*");

  private final Supplier<Map<String, File>> files = SingletonSupplier.of(PageFiles::load);

  /** The first call blocks. */
  Optional<File> find(String name) {
    return Optional.ofNullable(files.get().get(name));
  }

  private static Map<String, File> load() {
    var resolver = new PathMatchingResourcePatternResolver(PageFiles.class.getClassLoader());
    Map<String, File> files = new HashMap<>();
    try {
      for (String pattern : PATTERNS) {
        for (Resource resource : resolver.getResources(pattern)) {
          String name = String.valueOf(resource.getFilename());
          String subtype = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
          if (subtype != null) {
            files.put(
                name,
                new File(new MimeType("text", subtype, UTF_8), resource.getContentAsString(UTF_8)));
          }
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    File index = requireNonNull(files.get(INDEX));
    files.put(INDEX_ABOVE, new File(index.type(), index.text().replace("\"./", "\"ui/")));
    return files;
  }
}
