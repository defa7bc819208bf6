package io.github.watermarks.spring.internal.support;

import static io.github.watermarks.spring.internal.support.Settings.require;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who this instance is.
 *
 * @param instanceName Name of this instance in answers and on the page. The default is the host's
 *     name and the port.
 */
@ConfigurationProperties("watermarks")
record InstanceProperties(@DefaultValue("") String instanceName) {
  InstanceProperties {
    require(
        instanceName.length() <= 200,
        "instance-name",
        "at most 200 characters long",
        instanceName.length());
  }
}
