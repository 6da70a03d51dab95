package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A real S3 server on loopback, with one bucket and its telemetry off. */
final class SeaweedFs implements AutoCloseable {
  static final String BUCKET = "kinetic";

  private static final String KEY = "test-key";
  private static final String SECRET = "test-secret";

  private final Map<String, Integer> ports = freePorts();
  private final Command server;

  SeaweedFs(Path directory) throws IOException {
    Files.writeString(
        Files.createDirectories(directory).resolve("keys.json"),
        """
        {"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
          "credentials": [{"accessKey": "%s", "secretKey": "%s"}]}]}
        """
            .formatted(KEY, SECRET));
    List<String> line =
        new ArrayList<>(
            List.of(
                System.getProperty("seaweedfs"),
                "-logtostderr",
                "server",
                "-dir=.",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.peers=none",
                "-master.volumeSizeLimitMB=64",
                "-volume.max=32",
                "-volume.minFreeSpace=100MiB",
                "-filer.localSocket=filer.sock",
                "-s3",
                "-s3.config=keys.json",
                "-s3.localSocket=s3.sock",
                "-s3.port.iceberg=0"));
    ports.forEach((option, port) -> line.add("-" + option + "=" + port));
    server = new Command(directory, Map.of(), line);
  }

  void awaitBucket() throws IOException, InterruptedException {
    server.awaitLine("Start Seaweed S3 API Server");
    URI folder =
        URI.create("http://127.0.0.1:" + ports.get("filer.port") + "/buckets/" + BUCKET + "/");
    HttpRequest make = HttpRequest.newBuilder(folder).POST(BodyPublishers.noBody()).build();
    assertThat(HttpClient.newHttpClient().send(make, BodyHandlers.ofString()).statusCode())
        .isEqualTo(201);
  }

  int port() {
    return ports.get("s3.port");
  }

  /** With its provider and its region named, the SDK looks for neither anywhere else. */
  static Map<String, String> settings(int port) {
    return Map.of(
        "fs.s3a.endpoint",
        "http://127.0.0.1:" + port,
        "fs.s3a.endpoint.region",
        "us-east-1",
        "fs.s3a.path.style.access",
        "true",
        "fs.s3a.aws.credentials.provider",
        "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key",
        KEY,
        "fs.s3a.secret.key",
        SECRET);
  }

  @Override
  public void close() {
    server.kill();
  }

  private static Map<String, Integer> freePorts() throws IOException {
    Map<String, Integer> ports = new LinkedHashMap<>();
    List<ServerSocket> held = new ArrayList<>();
    for (String part : List.of("master", "volume", "filer", "s3")) {
      for (String kind : List.of(".port", ".port.grpc")) {
        ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        held.add(socket);
        ports.put(part + kind, socket.getLocalPort());
      }
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    return ports;
  }
}
