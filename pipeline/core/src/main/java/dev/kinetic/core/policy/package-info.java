/** The network u(t, own state, own traits), and its training on clouds. Internal to Kinetic. */
package dev.kinetic.core.policy;
