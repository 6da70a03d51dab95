package dev.kinetic.submit;

import dev.kinetic.submit.StandaloneCluster.Host;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Hosts in network namespaces, on a bridge in the first. None has a route to anything else. */
final class Namespaces implements AutoCloseable {
  private final Path directory;
  private final List<String> names = new ArrayList<>();

  Namespaces(Path directory) {
    this.directory = directory;
  }

  Host add() throws IOException {
    int index = names.size();
    String name = "kinetic-" + ProcessHandle.current().pid() + "-" + index;
    ip("netns add %s", name);
    names.add(name);
    if (index == 0) {
      ip("-n %s link add eth0 type bridge", name);
    } else {
      ip("-n %s link add port%d type veth peer name eth0 netns %s", names.get(0), index, name);
      ip("-n %s link set port%d master eth0 up", names.get(0), index);
    }
    String address = "10.0.0." + (index + 1);
    ip("-n %s address add %s/24 dev eth0", name, address);
    ip("-n %s link set eth0 up", name);
    ip("-n %s link set lo up", name);
    return new Host(address, List.of("ip", "netns", "exec", name));
  }

  /** Pulls out the cable of the host that was added last. */
  void cutLink() throws IOException {
    ip("-n %s link set port%d down", names.get(0), names.size() - 1);
  }

  @Override
  public void close() throws IOException {
    for (String name : names) {
      ip("netns delete %s", name);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void ip(String words, Object... values) throws IOException {
    List<String> line = List.of(("ip " + String.format(words, values)).split(" ", -1));
    try {
      new Command(directory, Map.of(), line).finish().succeeded();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }
}
