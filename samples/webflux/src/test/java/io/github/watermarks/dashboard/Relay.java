package io.github.watermarks.dashboard;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Stands between the browser and the server, on loopback, and can make the server hang or go. */
final class Relay implements AutoCloseable {

  enum Mode {
    UP,
    HANGING,
    DOWN
  }

  private final ServerSocket front = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile Mode mode = Mode.UP;

  Relay(int serverPort) throws IOException {
    threads.execute(() -> accept(serverPort));
  }

  int port() {
    return front.getLocalPort();
  }

  void set(Mode next) throws IOException {
    mode = next;
    if (next != Mode.HANGING) {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
  }

  @Override
  public void close() throws IOException {
    front.close();
    set(Mode.DOWN);
    threads.shutdown();
  }

  private void accept(int serverPort) {
    try {
      while (true) {
        Socket browser = front.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
        sockets.addAll(List.of(browser, server));
        threads.execute(() -> copy(browser, server));
        threads.execute(() -> copy(server, browser));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void copy(Socket from, Socket to) {
    byte[] buffer = new byte[8192];
    try (from;
        to) {
      for (int read; mode != Mode.DOWN && (read = from.getInputStream().read(buffer)) > 0; ) {
        if (mode == Mode.UP) {
          to.getOutputStream().write(buffer, 0, read);
        }
      }
    } catch (IOException closed) {
      // One side has gone, and the other goes with it.
    }
  }
}
