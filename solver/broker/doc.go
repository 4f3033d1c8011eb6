// Package broker joins the processes of one run over NATS. [Serve] embeds a NATS server, which only
// passes messages on, and [Join] gives a process its [solver.Peers], on that server or any other.
//
// A message travels on the subject pipeplan.RUN.TO.FROM, so the server's permissions decide who may
// read it and vouch for who sent it. A process goes through three phases:
//
//  1. Claiming. It says hello on its own subject. The server answers at once if nobody listens
//     there; if another process of the same member does, the later of the two withdraws.
//  2. Meeting. It says hello to the others, with its terms and a random session. The run's id is a
//     hash of everyone's sessions, and the run starts once all name the same id. So nothing from
//     another run, or from a process that was started again, can be taken for part of this one.
//  3. Running. An exchange sends each peer a batch, in numbered and checksummed frames, and waits for
//     theirs. A frame also acknowledges those received, so an exchange takes a single one-way trip.
//
// NATS loses messages, as when its server restarts, but keeps one sender's in order. A process with
// nothing to send beats a few times a second, saying how many frames it has sent. A peer that holds
// fewer thereby knows that the rest are lost and not merely slow, and asks for them again. Beats go
// on while a process computes, so only a dead one falls silent.
package broker
