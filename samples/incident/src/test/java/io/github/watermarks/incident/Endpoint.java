package io.github.watermarks.incident;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.json.JsonMapper;

/** Serves the page under a base path, with answers that a test sets. */
final class Endpoint implements AutoCloseable {
  static final String PATH = "/ops/watermarks";
  static final Instant NOW = Instant.parse("2026-12-25T09:20:00Z");

  final List<String> asked = new CopyOnWriteArrayList<>();
  volatile int status = 200;

  private final Map<String, Object> answer = new ConcurrentHashMap<>();
  private final HttpServer server;

  Endpoint() {
    Stream.of("objectives", "alerts", "stuck", "series", "past", "peers").forEach(this::set);
    answer.putAll(Map.of("instanceName", "shop-1", "time", ago(0), "windows", List.of("1m", "5m")));
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    server.createContext(PATH, this::serve);
    server.start();
  }

  static String ago(int seconds) {
    return NOW.minusSeconds(seconds).toString();
  }

  static Map<String, ?> route(String uri) {
    return Map.of("name", "http.server.requests", "tags", Map.of("method", "GET", "uri", uri));
  }

  /** It has what both a list and a detail need. */
  static Map<String, ?> series(String uri, int p99, int errors, Object... instances) {
    return with(route(uri), Map.of("windows", windows(p99, errors), "instances", instances));
  }

  /** With a point at each of these seconds before now. */
  static Map<String, ?> instance(String name, int p99, IntStream seconds) {
    var history =
        seconds
            .boxed()
            .sorted(Comparator.reverseOrder())
            .map(at -> Map.of("at", ago(at), "window", "1m", "count", 7, "max", p99, "p99", p99))
            .toList();
    return Map.of(
        "instanceName", name, "windows", windows(p99, 0), "stepMillis", 10_000, "history", history);
  }

  static Map<String, ?> peer(String name, boolean merged) {
    var peer = Map.of("url", "http://" + name, "instanceName", name, "merged", merged);
    return merged ? peer : with(peer, Map.of("problem", "no connection"));
  }

  static Map<String, ?> with(Map<String, ?> some, Map<String, ?> more) {
    Map<String, Object> all = new HashMap<>(some);
    all.putAll(more);
    return all;
  }

  void set(String part, Object... items) {
    put(part, List.of(items));
  }

  void put(String part, Object value) {
    answer.put(part, value);
  }

  String page(String rest) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + PATH + "/ui" + rest;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private static Map<String, ?> windows(int p99, int errors) {
    var figures =
        Map.of(
            "count",
            100,
            "perSecond",
            1.5,
            "errors",
            errors,
            "cancelled",
            0,
            "max",
            p99,
            "p50",
            1,
            "p99",
            p99);
    return Map.of("1m", figures, "5m", figures);
  }

  private void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath().substring(PATH.length());
    if (path.equals("/ui")) {
      send(exchange, 200, "text/html", read("index.html").replace("\"./", "\"ui/"));
    } else if (path.startsWith("/ui/")) {
      String name = path.substring("/ui/".length());
      send(exchange, 200, name.endsWith(".js") ? "text/javascript" : "text/css", read(name));
    } else {
      asked.add(exchange.getRequestURI().toString());
      send(exchange, status, "application/json", new JsonMapper().writeValueAsString(answer));
    }
  }

  private static String read(String name) throws IOException {
    String folder =
        name.startsWith("uPlot")
            ? "META-INF/resources/webjars/uplot/1.6.30/dist/"
            : "io/github/watermarks/spring/ui/";
    return new ClassPathResource(folder + name).getContentAsString(UTF_8);
  }

  private static void send(HttpExchange exchange, int code, String type, String text)
      throws IOException {
    byte[] body = text.getBytes(UTF_8);
    exchange.getResponseHeaders().add("Content-Type", type + ";charset=UTF-8");
    exchange.sendResponseHeaders(code, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
