package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.support.Instance;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.core.env.Environment;

/** Tells whether a listed URL leads to this instance. */
final class OwnAddress {

  private final Instance instance;
  private final Environment environment;

  /** Those that gave this instance's id the last time that they answered. */
  private final Set<URI> own = ConcurrentHashMap.newKeySet();

  OwnAddress(Instance instance, Environment environment) {
    this.instance = instance;
    this.environment = environment;
  }

  String name() {
    return instance.name();
  }

  void note(URI url, UUID answered) {
    if (answered.equals(instance.id())) {
      own.add(url);
    } else {
      own.remove(url);
    }
  }

  /**
   * It may block. One that has never answered, as with wrong credentials, goes by its port and
   * address.
   */
  boolean is(URI url) {
    if (own.contains(url)) {
      return true;
    }
    if (url.getHost() == null
        || url.getPort() != environment.getProperty("local.management.port", Integer.class, 0)) {
      return false;
    }
    try {
      InetAddress address = InetAddress.getByName(url.getHost());
      InetAddress bound =
          InetAddress.getByName(
              environment.getProperty(
                  "management.server.address",
                  environment.getProperty("server.address", "0.0.0.0")));
      return bound.isAnyLocalAddress()
          ? address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null
          : bound.equals(address);
    } catch (UnknownHostException | SocketException unknown) {
      return false;
    }
  }
}
