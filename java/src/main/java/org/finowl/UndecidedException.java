package org.finowl;

import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;

/**
 * The answer has neither a proof nor a countermodel: the memory limit ran out, or no complete
 * procedure covers the input. The message says which. The reasoner stays usable.
 */
public final class UndecidedException extends OWLReasonerRuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes the reason, in words for the user. */
  public UndecidedException(String reason) {
    super(reason);
  }
}
