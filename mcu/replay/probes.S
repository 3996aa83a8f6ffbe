// What the replay cannot say in C++. Each is declared where it is used.
  .syntax unified
  .thumb
  .text

  .equ SYSTICK_CURRENT, 0xE000E018

  .global semihosting_call
  .thumb_func
semihosting_call:
  bkpt 0xAB
  bx lr

// r0 and r1: the arguments. r2: the function. r3: the top of its stack.
  .global timed_call
  .thumb_func
timed_call:
  push {r4-r6, lr}
  mov r4, sp
  mov sp, r3
  ldr r5, =SYSTICK_CURRENT
  ldr r6, [r5]
  blx r2
  ldr r0, [r5]
  mov sp, r4
  subs r0, r6, r0
  pop {r4-r6, pc}

  .global known_loop
  .thumb_func
known_loop:
  ldr r0, [r1]
1:
  subs r0, r0, #1
  bne 1b
  bx lr
