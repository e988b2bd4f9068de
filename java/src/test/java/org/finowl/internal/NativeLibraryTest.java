package org.finowl.internal;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;

import org.junit.Test;

public class NativeLibraryTest {
  @Test
  public void namesEachPlatformAsTheReleaseDoes() {
    assertEquals("linux-x86_64", NativeLibrary.platform("Linux", "amd64"));
    assertEquals("linux-aarch64", NativeLibrary.platform("Linux", "aarch64"));
    assertEquals("macos-x86_64", NativeLibrary.platform("Mac OS X", "x86_64"));
    assertEquals("macos-aarch64", NativeLibrary.platform("Darwin", "arm64"));
    assertEquals("windows-x86_64", NativeLibrary.platform("Windows 13", "amd64"));
    assertEquals("windows-aarch64", NativeLibrary.platform("Windows Server 2025", "aarch64"));
  }

  @Test
  public void theEntryPointsSurviveMisuse() {
    NativeLibrary.load();
    long session = Native.open();
    Native.submit(session, new byte[] {-1, -1, -1}, Long.MAX_VALUE, Long.MAX_VALUE);
    assertEquals(Reply.Status.FAILURE, new Reply(Native.poll(session, 60_000), null, null).status);
    assertThrows(IllegalStateException.class, () -> Native.submit(session, null, 1, 1));
    Native.close(session);
    Native.close(session);
    Native.cancel(session);
    Native.submit(session, new byte[0], 1, 1);
    assertNull(Native.poll(session, 0));
  }
}
