/*
 * The JNI channel: carries doubles between R and Java's Bridge, and holds no
 * mathematics. R/bridge-jni.R loads it, once rJava has started the JVM.
 *
 * Three rules keep it safe.
 * - Java gets copies, so none of its threads ever sees R's memory.
 * - An R function may not return, so none is called while a local reference is
 *   held or a Java exception is pending.
 * - It raises no condition of its own. NULL sends R the long way round.
 */
#include <jni.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>

#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

/* The codes that this file needs, of those in R/bridge-protocol.R. */
enum { OPERATION_LIKELIHOOD = 0, OPERATION_ELEMENTWISE = 1 };
enum { STATUS_OK = 0, STATUS_OUT_OF_MEMORY = 3 };
enum { SOURCE_HELD = 0, SOURCE_VECTOR = 2 };
enum { SEQUENCE, STATUS, DETAIL, COUNT, HEADER, INLINE = 25, CELLS = HEADER + INLINE };

enum {
  /* Java answers for so many d, p or q values at once (ElementwiseCall.SURELY_QUICK). */
  MOST_VALUES = 2048,
  /* Java prepares so many new observations on one thread, whatever R's options say. */
  MOST_NEW_OBSERVATIONS = 10000,
  /* A loop of longer calls takes too few of R's steps for R to notice Ctrl-C. */
  LONGEST_WITHOUT_INTERRUPTS = 100,
  /* identical(num.eq = FALSE, single.NA = FALSE), as flags of R_compute_identical(). */
  SAME_BITS = 1 | 2 | 16
};

typedef struct {
  JavaVM *vm;
  unsigned generation;
  jobject bridge;     /* A global reference. */
  jdoubleArray cells; /* Another, to the Bridge's reply buffer. */
  jmethodID call, call_with_body, overflow;
  /* The lowest stack address from which R has had a request answered. */
  uintptr_t deepest;
  /* The last plain call's number. These count down, where R's count up. */
  double sequence;
} Channel;

typedef struct {
  const double *values;
  R_xlen_t length;
} Doubles;

static const Doubles NO_BODY = {NULL, 0};

/* How many forks lie behind this process. Asking for its id would cost more than a JNI call. */
static unsigned generation;
static int counts_forks;

static void note_fork(void) { generation++; }

/* Clears any pending exception, and says whether there was one. */
static int threw(JNIEnv *env) {
  if (!(*env)->ExceptionCheck(env)) return 0;
  (*env)->ExceptionClear(env);
  return 1;
}

/* Returns NULL if the channel is closed, or its JVM is gone or is a parent process's. */
static JNIEnv *enter(const Channel *channel) {
  void *env = NULL;
  if (channel == NULL || channel->generation != generation) return NULL;
  if ((*channel->vm)->GetEnv(channel->vm, &env, JNI_VERSION_1_8) != JNI_OK) return NULL;
  threw(env); /* Another package may have left one. */
  return env;
}

/* Returns NULL if Java's heap is full. */
static jdoubleArray copy_to_java(JNIEnv *env, Doubles x) {
  jdoubleArray array = x.length > INT32_MAX ? NULL : (*env)->NewDoubleArray(env, (jsize)x.length);
  if (array == NULL) {
    threw(env);
  } else {
    (*env)->SetDoubleArrayRegion(env, array, 0, (jsize)x.length, x.values);
  }
  return array;
}

/* Makes a request and fills `cells`. Says whether they are the reply to that request. */
static int exchange(Channel *channel, JNIEnv *env, Doubles head, Doubles body, double *cells) {
  jdoubleArray java_head = copy_to_java(env, head);
  jdoubleArray java_body = body.length > 0 ? copy_to_java(env, body) : NULL;
  if (java_head == NULL || (body.length > 0 && java_body == NULL)) {
    cells[SEQUENCE] = head.values[0];
    cells[STATUS] = STATUS_OUT_OF_MEMORY;
    cells[DETAIL] = cells[COUNT] = 0;
  } else {
    const jvalue arguments[] = {{.l = java_head}, {.l = java_body}};
    jmethodID method = java_body == NULL ? channel->call : channel->call_with_body;
    (*env)->CallVoidMethodA(env, channel->bridge, method, arguments);
    if (threw(env)) { /* Bridge throws nothing, so the stack was too short to reach it. */
      channel->deepest = UINTPTR_MAX;
      cells[SEQUENCE] = R_NaN;
    } else {
      (*env)->GetDoubleArrayRegion(env, channel->cells, 0, CELLS, cells);
    }
  }
  if (java_head != NULL) (*env)->DeleteLocalRef(env, java_head);
  if (java_body != NULL) (*env)->DeleteLocalRef(env, java_body);
  return cells[SEQUENCE] == head.values[0];
}

/* Returns the values of the reply in `cells`, or R's NULL if Java no longer has them. */
static SEXP read_values(const Channel *channel, JNIEnv *env, const double *cells) {
  jsize length = (jsize)cells[COUNT];
  SEXP result = Rf_allocVector(REALSXP, length);
  double *values = REAL(result);
  if (length <= INLINE) {
    if (length > 0) memcpy(values, cells + HEADER, (size_t)length * sizeof(double));
    return result;
  }
  jdoubleArray array = (*env)->CallObjectMethod(env, channel->bridge, channel->overflow);
  if (threw(env)) return R_NilValue;
  (*env)->GetDoubleArrayRegion(env, array, 0, length, values);
  int lost = threw(env);
  (*env)->DeleteLocalRef(env, array);
  return lost ? R_NilValue : result;
}

/*
 * Sends any request, with `count` elements of `body` after the first `skip`. R has
 * checked that Java has room on the stack. Returns the reply, or NULL if it is lost.
 */
static SEXP send_request(SEXP handle, SEXP head, SEXP body, SEXP skip, SEXP count) {
  R_xlen_t from = (R_xlen_t)Rf_asReal(skip);
  Doubles part = {NULL, (R_xlen_t)Rf_asReal(count)};
  Doubles settings = {REAL_RO(head), XLENGTH(head)};
  if (settings.length == 0 || from < 0 || part.length < 0 || from + part.length > XLENGTH(body)) {
    return R_NilValue;
  }
  if (part.length > 0) part.values = REAL_RO(body) + from;

  double cells[CELLS];
  Channel *channel = R_ExternalPtrAddr(handle);
  JNIEnv *env = enter(channel);
  if (env == NULL || !exchange(channel, env, settings, part, cells)) return R_NilValue;
  if ((uintptr_t)cells < channel->deepest) channel->deepest = (uintptr_t)cells;

  SEXP values = PROTECT(read_values(channel, env, cells));
  const char *names[] = {"sequence", "status", "detail", "values", ""};
  SEXP reply = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int k = SEQUENCE; k <= DETAIL; k++) SET_VECTOR_ELT(reply, k, Rf_ScalarReal(cells[k]));
  SET_VECTOR_ELT(reply, DETAIL + 1, values);
  UNPROTECT(2);
  return Rf_isNull(values) ? R_NilValue : reply;
}

/* Returns the values of a plain success. It goes no deeper in the stack than R has been. */
static SEXP ask(Channel *channel, Doubles head, Doubles body) {
  double cells[CELLS];
  JNIEnv *env = (uintptr_t)cells >= channel->deepest ? enter(channel) : NULL;
  if (env == NULL || !exchange(channel, env, head, body, cells)) return R_NilValue;
  return cells[STATUS] == STATUS_OK ? read_values(channel, env, cells) : R_NilValue;
}

/* A class may give the same bits another meaning. */
static int is_plain(SEXP x) {
  return (TYPEOF(x) == REALSXP || TYPEOF(x) == INTSXP) && !Rf_isObject(x);
}

static int is_flag(SEXP x) {
  return TYPEOF(x) == LGLSXP && !Rf_isObject(x) && XLENGTH(x) == 1 && Rf_asLogical(x) != NA_LOGICAL;
}

/* Copies a plain vector, and returns the place after it. */
static double *append(double *to, SEXP x) {
  SEXP doubles = PROTECT(Rf_coerceVector(x, REALSXP));
  R_xlen_t length = XLENGTH(doubles);
  if (length > 0) memcpy(to, REAL_RO(doubles), (size_t)length * sizeof(double));
  UNPROTECT(1);
  return to + length;
}

/* Compares contents, never addresses: data.table changes vectors in place. */
static int is_held(SEXP data, SEXP copy) {
  if (TYPEOF(copy) != REALSXP) return R_compute_identical(data, copy, SAME_BITS); /* A summary. */
  return TYPEOF(data) == REALSXP && !Rf_isObject(data) && XLENGTH(data) == XLENGTH(copy) &&
         memcmp(REAL_RO(data), REAL_RO(copy), (size_t)XLENGTH(copy) * sizeof(double)) == 0;
}

/*
 * A plain ll*, gr* or hs* call. `held` is the environment of R/family-likelihood.R,
 * and `last` its list of the data that Java holds and their label.
 */
static SEXP plain_likelihood(SEXP handle, SEXP family, SEXP order, SEXP par, SEXP data, SEXP last,
                             SEXP held) {
  enum { AT_SOURCE = 4, AT_LABEL, AT_THREADS, AT_PAR = 8, MOST_PARAMETERS = 5 };
  if (!is_plain(par) || XLENGTH(par) > MOST_PARAMETERS) return R_NilValue;
  R_xlen_t n = TYPEOF(data) == REALSXP ? XLENGTH(data) : 0;
  if (n > LONGEST_WITHOUT_INTERRUPTS) R_CheckUserInterrupt();
  Channel *channel = R_ExternalPtrAddr(handle);
  if (channel == NULL) return R_NilValue;

  double number = --channel->sequence;
  double head[AT_PAR + MOST_PARAMETERS] = {number, OPERATION_LIKELIHOOD, Rf_asReal(family),
                                           Rf_asReal(order), [AT_THREADS] = 1};
  R_xlen_t length = append(head + AT_PAR, par) - head;
  if (is_held(data, VECTOR_ELT(last, 0))) {
    head[AT_SOURCE] = SOURCE_HELD;
    head[AT_LABEL] = Rf_asReal(VECTOR_ELT(last, 1));
    return ask(channel, (Doubles){head, length}, NO_BODY);
  }
  if (n == 0 || n > MOST_NEW_OBSERVATIONS || Rf_isObject(data)) return R_NilValue;

  const char *names[] = {"data", "label", ""};
  SEXP next = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(next, 0, Rf_allocVector(REALSXP, n));
  SET_VECTOR_ELT(next, 1, Rf_ScalarReal(number));
  double *copy = REAL(VECTOR_ELT(next, 0));
  append(copy, data);
  head[AT_SOURCE] = SOURCE_VECTOR;
  head[AT_LABEL] = number;
  SEXP result = PROTECT(ask(channel, (Doubles){head, length}, (Doubles){copy, n}));
  if (!Rf_isNull(result)) Rf_defineVar(Rf_install("last"), next, held);
  UNPROTECT(2);
  return result;
}

/* A plain d*, p* or q* call. `arguments` lists the values, then the family's parameters. */
static SEXP plain_elementwise(SEXP handle, SEXP family, SEXP kind, SEXP arguments, SEXP lower,
                              SEXP logarithm, SEXP proper) {
  if (!is_flag(lower) || !is_flag(logarithm) || !is_flag(proper)) return R_NilValue;
  R_xlen_t count = XLENGTH(arguments), n = Rf_xlength(VECTOR_ELT(arguments, 0)), total = 0;
  if (n == 0 || n > MOST_VALUES) return R_NilValue;
  for (R_xlen_t k = 0; k < count; k++) {
    SEXP x = VECTOR_ELT(arguments, k);
    if (!is_plain(x) || (XLENGTH(x) != 1 && XLENGTH(x) != n)) return R_NilValue;
    total += XLENGTH(x);
  }
  if (n > LONGEST_WITHOUT_INTERRUPTS) R_CheckUserInterrupt();
  Channel *channel = R_ExternalPtrAddr(handle);
  if (channel == NULL) return R_NilValue;

  const double threads = 1;
  const double settings[] = {--channel->sequence, OPERATION_ELEMENTWISE, Rf_asReal(family),
                             Rf_asReal(kind),     Rf_asLogical(lower),   Rf_asLogical(logarithm),
                             Rf_asLogical(proper), threads};
  const size_t setting_count = sizeof settings / sizeof(double);
  /* One block for both, which R frees: the body, then the head. */
  double *body = (double *)R_alloc(setting_count + (size_t)(count + total), sizeof(double));
  double *head = append(body, VECTOR_ELT(arguments, 0));
  memcpy(head, settings, sizeof settings);
  double *end = head + setting_count;
  for (R_xlen_t k = 1; k < count; k++) *end++ = (double)XLENGTH(VECTOR_ELT(arguments, k));
  for (R_xlen_t k = 1; k < count; k++) end = append(end, VECTOR_ELT(arguments, k));
  return ask(channel, (Doubles){head, end - head}, (Doubles){body, n});
}

/* Returns NULL on failure, and for an object that is NULL. */
static jmethodID find_method(JNIEnv *env, jobject object, const char *name, const char *type) {
  if (object == NULL) return NULL;
  jmethodID method = (*env)->GetMethodID(env, (*env)->GetObjectClass(env, object), name, type);
  return threw(env) ? NULL : method;
}

/* Calls a method that returns an object, with one argument or none. NULL as above. */
static jobject call_method(JNIEnv *env, jobject object, const char *name, const char *type,
                           jobject argument) {
  jmethodID method = find_method(env, object, name, type);
  jobject result = method == NULL ? NULL : (*env)->CallObjectMethod(env, object, method, argument);
  return threw(env) ? NULL : result;
}

/* Takes the Bridge that Bridge.offer() has left among the system's properties. */
static jobject take_bridge(JNIEnv *env) {
  jclass system_class = (*env)->FindClass(env, "java/lang/System");
  if (threw(env)) return NULL;
  jmethodID getter =
      (*env)->GetStaticMethodID(env, system_class, "getProperties", "()Ljava/util/Properties;");
  if (threw(env)) return NULL;
  jobject properties = (*env)->CallStaticObjectMethod(env, system_class, getter);
  if (threw(env)) return NULL;
  jstring key = (*env)->NewStringUTF(env, "gkwjava.bridge");
  if (threw(env)) return NULL;
  return call_method(env, properties, "remove", "(Ljava/lang/Object;)Ljava/lang/Object;", key);
}

static SEXP close_channel(SEXP handle) {
  const Channel *channel = R_ExternalPtrAddr(handle);
  JNIEnv *env = enter(channel);
  if (env != NULL && channel->bridge != NULL) (*env)->DeleteGlobalRef(env, channel->bridge);
  if (env != NULL && channel->cells != NULL) (*env)->DeleteGlobalRef(env, channel->cells);
  R_ClearExternalPtr(handle);
  return R_NilValue;
}

/* Returns the handle that the other routines take, or NULL. R owns its memory. */
static SEXP open_channel(void) {
  enum { LOCAL_REFERENCES = 16 }; /* More than are made below. */
  SEXP memory = PROTECT(Rf_allocVector(RAWSXP, sizeof(Channel)));
  Channel *channel = (void *)RAW(memory);
  *channel = (Channel){.generation = generation, .deepest = UINTPTR_MAX};
  SEXP handle = R_MakeExternalPtr(channel, R_NilValue, memory);
  UNPROTECT(1);

  jsize machines = 0;
  if (!counts_forks) return R_NilValue;
  if (JNI_GetCreatedJavaVMs(&channel->vm, 1, &machines) != JNI_OK || machines == 0) {
    return R_NilValue;
  }
  JNIEnv *env = enter(channel);
  if (env == NULL) return R_NilValue;
  if ((*env)->PushLocalFrame(env, LOCAL_REFERENCES) != JNI_OK) {
    threw(env);
    return R_NilValue;
  }
  jobject bridge = take_bridge(env);
  channel->call = find_method(env, bridge, "call", "([D)V");
  channel->call_with_body = find_method(env, bridge, "call", "([D[D)V");
  channel->overflow = find_method(env, bridge, "overflow", "()[D");
  channel->cells = (*env)->NewGlobalRef(env, call_method(env, bridge, "buffer", "()[D", NULL));
  channel->bridge = (*env)->NewGlobalRef(env, bridge);
  (*env)->PopLocalFrame(env, NULL);
  int whole = channel->call && channel->call_with_body && channel->overflow && channel->cells &&
              channel->bridge;
  return whole ? handle : close_channel(handle);
}

/* Going through void (*)(void) tells the compiler that the cast is meant. */
#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments}

void R_init_gkwjava(DllInfo *library) {
  static const R_CallMethodDef routines[] = {
      ROUTINE(open_channel, 0),     ROUTINE(close_channel, 1),     ROUTINE(send_request, 5),
      ROUTINE(plain_likelihood, 7), ROUTINE(plain_elementwise, 7), {NULL, NULL, 0}};
  R_registerRoutines(library, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
  /* The C library drops the handler when this one is unloaded. */
  counts_forks = pthread_atfork(NULL, NULL, note_fork) == 0;
}
