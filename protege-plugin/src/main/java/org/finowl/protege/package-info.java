/**
 * The Protégé plugin. Classes are public only because Protégé instantiates them: this is no API.
 */
package org.finowl.protege;
