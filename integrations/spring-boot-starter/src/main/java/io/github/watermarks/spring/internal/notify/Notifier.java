package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.AlertListener;
import io.github.watermarks.spring.internal.alert.Change;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.support.Frame;
import java.util.List;
import java.util.Map;

/**
 * Hands each change of an alert to all receivers, and keeps what they have not had across a
 * restart.
 */
final class Notifier implements AlertListener, SavedState, AutoCloseable {

  private final List<Receiver> receivers;

  Notifier(List<Receiver> receivers) {
    this.receivers = receivers;
  }

  @Override
  public void onChange(Change change) {
    receivers.forEach(receiver -> receiver.backlog.add(change));
    onTick();
  }

  @Override
  public List<SavedItem> savedItems() {
    return List.of(new SavedItem("notices", SavedItem.Kind.ALERTS, this::toBytes, this::addAll));
  }

  @Override
  public void close() {
    receivers.forEach(Receiver::close);
  }

  void onTick() {
    receivers.forEach(Receiver::wakeIfDue);
  }

  private byte[] toBytes() {
    return Frame.NOTICES_FILE.write(
        out ->
            Frame.writeEach(
                out,
                receivers,
                (receiver, same) -> {
                  Frame.writeText(out, receiver.name);
                  Frame.writeEach(out, receiver.backlog.read(), Change::write);
                }));
  }

  private void addAll(byte[] file) {
    Frame.NOTICES_FILE
        .read(
            file,
            in ->
                Frame.readEach(
                    in, same -> Map.entry(Frame.readText(in), Frame.readEach(in, Change::read))))
        .forEach(
            saved ->
                receivers.stream()
                    .filter(receiver -> receiver.name.equals(saved.getKey()))
                    .forEach(receiver -> receiver.backlog.addEarlier(saved.getValue())));
  }
}
