package dev.kinetic.submit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;

/** Passes HTTP on to a server on loopback, and lets a test step in at a request of its choice. */
final class Relay implements AutoCloseable {
  static final String UNAVAILABLE =
      "HTTP/1.1 503 Service Unavailable\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";

  private final InetAddress loopback = InetAddress.getLoopbackAddress();
  private final ServerSocket door = new ServerSocket(0, 50, loopback);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile Function<String, Optional<String>> rule = request -> Optional.empty();

  Relay(int serverPort) throws IOException {
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket client = door.accept();
              Socket server = new Socket(loopback, serverPort);
              threads.execute(() -> pass(client, server));
              threads.execute(() -> pass(server, client));
            }
          } catch (IOException closed) {
            // The tests are over.
          }
        });
  }

  int port() {
    return door.getLocalPort();
  }

  /** From now on, a request that starts so gets the supplier's answer in place of the server's. */
  void intercept(String start, Supplier<String> answer) {
    rule = request -> request.startsWith(start) ? Optional.of(answer.get()) : Optional.empty();
  }

  void passAll() {
    rule = request -> Optional.empty();
  }

  private void pass(Socket from, Socket to) {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] bytes = new byte[1 << 16];
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        Optional<String> answer = rule.apply(new String(bytes, 0, count, ISO_8859_1));
        if (answer.isPresent()) {
          from.getOutputStream().write(answer.get().getBytes(ISO_8859_1));
          return;
        }
        to.getOutputStream().write(bytes, 0, count);
      }
    } catch (IOException closed) {
      // One side has gone, and the other is told by its own socket.
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    threads.shutdownNow();
  }
}
