/** Shared with finowl's own plugins, and no API: anything here may change in any release. */
package org.finowl.internal;
