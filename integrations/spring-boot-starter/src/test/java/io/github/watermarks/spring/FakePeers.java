package io.github.watermarks.spring;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.series.WindowFigures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Peers on loopback that answer as a test tells them to. */
final class FakePeers implements AutoCloseable {
  private final ExecutorService handlers = Executors.newCachedThreadPool();
  private final CompletableFuture<Void> over = new CompletableFuture<>();
  private final HttpServer server;

  FakePeers() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    server.setExecutor(handlers);
    server.start();
  }

  /** Returns its URL. */
  String add(String path, HttpHandler handler) {
    server.createContext(path, handler);
    return "http://127.0.0.1:" + port() + path;
  }

  int port() {
    return server.getAddress().getPort();
  }

  void hang(HttpExchange exchange) throws IOException {
    exchange.sendResponseHeaders(200, 0);
    exchange.getResponseBody().flush();
    over.join();
  }

  static void answer(HttpExchange exchange, byte[] body) throws IOException {
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  /** One latency in the series {@code fed}. */
  static byte[] reply(UUID instance, Duration window, double millis) {
    SeriesTable table = new SeriesTable();
    table.add(
        new SeriesId(List.of("fed")),
        window,
        new WindowFigures(Distribution.of(0.01, millis), 1, 0, 1));
    return ReplyFormat.write(new PeerReply(instance, "fake", List.of(window), table));
  }

  @Override
  public void close() {
    over.complete(null);
    server.stop(0);
    handlers.shutdownNow();
  }
}
