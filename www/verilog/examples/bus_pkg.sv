package bus_pkg;
  typedef enum logic [1:0] {NOP, PUT, GET, CLEAR} op_e;

  typedef struct packed {
    op_e        op;
    logic [7:0] data;
  } request_t;
endpackage
