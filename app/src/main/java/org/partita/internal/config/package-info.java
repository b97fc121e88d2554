/** Reading and checking the settings. Not for users. */
@NullMarked
package org.partita.internal.config;

import org.jspecify.annotations.NullMarked;
