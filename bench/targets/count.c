// A plugin for qemu-aarch64. It prints how many instructions ran between the guest's first and
// second calls of getpid, its third and fourth, and so on.

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>

// Version 1 of qemu's interface for plugins, for which Debian 12 ships no header.
struct block;
typedef uint64_t plugin_id;
typedef void on_translation(plugin_id, struct block *);
typedef void on_return(plugin_id, unsigned cpu, int64_t call, int64_t result);
void qemu_plugin_register_vcpu_tb_trans_cb(plugin_id, on_translation *);
void qemu_plugin_register_vcpu_syscall_ret_cb(plugin_id, on_return *);
void qemu_plugin_register_vcpu_tb_exec_inline(struct block *, int operation, void *sum, uint64_t term);
size_t qemu_plugin_tb_n_insns(const struct block *);
int qemu_plugin_version = 1;

enum { ADD = 0, GETPID = 172 };

static uint64_t executed;

static void count_block(plugin_id id, struct block *block) {
    qemu_plugin_register_vcpu_tb_exec_inline(block, ADD, &executed, qemu_plugin_tb_n_insns(block));
}

static void mark(plugin_id id, unsigned cpu, int64_t call, int64_t result) {
    static unsigned marks;
    if (call != GETPID) {
        return;
    }
    if (marks++ % 2 == 1) {
        printf("%" PRIu64 " ", executed);
        fflush(stdout);
    }
    executed = 0;
}

int qemu_plugin_install(plugin_id id, const void *about, int argc, char **argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(id, count_block);
    qemu_plugin_register_vcpu_syscall_ret_cb(id, mark);
    return 0;
}
